/** The controls that an embedded page can show, beside the Lab's own parts. */
export const EMBED_CONTROLS = { stepSize: 'Step size', controls: 'All controls' };
