export default function TuneView() {
  return null;
}
