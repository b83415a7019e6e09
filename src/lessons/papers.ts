export const PAPERS = {
  2021: 'Bhattacharjee and Petersen, “A closed loop gradient descent algorithm applied to Rosenbrock’s function” (2021)',
  2023: 'Bhattacharjee and Petersen, “Whiplash gradient descent dynamics” (2023)',
  2019: 'Muehlebach and Jordan, “A dynamical systems perspective on Nesterov acceleration” (2019)',
} as const;

export type Paper = keyof typeof PAPERS;

/** The starts from which both Whiplash papers run the method on Rosenbrock's function. */
export const FAR_STARTS = [
  [0, 0],
  [12, 3],
  [-3, 7],
  [-7, 17],
];
