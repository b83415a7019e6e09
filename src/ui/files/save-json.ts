import { formatJson } from '../../scene/json-file.ts';
import { saveFile } from './save-file.ts';

export function saveJson(name: string, value: unknown): void {
  saveFile(name, new Blob([formatJson(value)], { type: 'application/json' }));
}
