import { useEffect } from 'react';
import { notify, useNotice } from '../../state/notices.ts';
import { IconButton } from '../controls/IconButton.tsx';

const INFO_MS = 6000;

export function NoticeBar() {
  const { notice } = useNotice();
  useEffect(() => {
    if (notice?.kind !== 'info' || notice.action) return;
    const timer = setTimeout(() => notify(undefined), INFO_MS);
    return () => clearTimeout(timer);
  }, [notice]);

  // As a popover it lies above an open dialog.
  const raise = (bar: HTMLElement | null) => bar?.showPopover?.();

  if (!notice) return null;
  return (
    <div
      ref={raise}
      popover="manual"
      className={`notice ${notice.kind}`}
      role={notice.kind === 'error' ? 'alert' : 'status'}
    >
      <span>{notice.text}</span>
      {notice.action && <button onClick={notice.action.run}>{notice.action.label}</button>}
      <IconButton icon="close" label="Dismiss" onClick={() => notify(undefined)} />
    </div>
  );
}
