export default function PhaseView() {
  return null;
}
