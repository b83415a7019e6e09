export default function AnalyseView() {
  return null;
}
