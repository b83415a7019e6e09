import { checkSize, parseJson } from '../../scene/json-file.ts';
import { readScene } from '../../scene/read-scene.ts';
import { looksLikeTour, readTour } from '../../scene/tour.ts';
import { messageOf, reportError } from '../../state/notices.ts';
import { openScene } from '../../state/scene.ts';
import { leaveTour, showTour } from '../../state/tour.ts';

/** Opens a scene or a tour. A bad file gets a message, and changes nothing. */
export async function openFile(file: File): Promise<void> {
  try {
    checkSize(file.size, 'It');
    const content = parseJson(new Uint8Array(await file.arrayBuffer()), 'It');
    if (looksLikeTour(content)) return showTour(readTour(content));
    const scene = readScene(content);
    leaveTour();
    openScene(scene);
  } catch (error) {
    reportError(`${file.name} was not opened. ${messageOf(error)}`);
  }
}
