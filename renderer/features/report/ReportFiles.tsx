import './report.css';
import { useEffect, useMemo, useRef, useState, type ReactNode } from 'react';
import { attemptAsync } from '@shared/base/failure';
import { count } from '@shared/base/text';
import type { ReportFile } from '@shared/model/report';
import { Choice } from '../../ui/Choice';

/** Laying out more text than this would stall the page. */
const SHOWN_BYTES = 200_000;

function Picture({ bytes }: Pick<ReportFile, 'bytes'>): ReactNode {
  const canvas = useRef<HTMLCanvasElement>(null);
  const [isBroken, setIsBroken] = useState(false);
  useEffect(() => {
    const blob = new Blob([bytes as Uint8Array<ArrayBuffer>]);
    void attemptAsync(() => createImageBitmap(blob)).then((bitmap) => {
      setIsBroken(!bitmap.ok);
      if (!bitmap.ok || !canvas.current) return;
      Object.assign(canvas.current, { width: bitmap.value.width, height: bitmap.value.height });
      canvas.current.getContext('bitmaprenderer')!.transferFromImageBitmap(bitmap.value);
    });
  }, [bytes]);
  return (
    <div className="report-file">
      {isBroken ? (
        <p>The file is not a whole PNG image.</p>
      ) : (
        <canvas ref={canvas} role="img" aria-label="The frame" />
      )}
    </div>
  );
}

function Text({ name, bytes }: ReportFile): ReactNode {
  const text = useMemo(() => new TextDecoder().decode(bytes.subarray(0, SHOWN_BYTES)), [bytes]);
  const rest = bytes.length - SHOWN_BYTES;
  return (
    <pre className="report-file" tabIndex={0} role="group" aria-label={name}>
      {text}
      {rest > 0 && `\n…and ${count(rest, 'more byte')}`}
    </pre>
  );
}

/** Shows one file of a report at a time. */
export function ReportFiles({ files }: { files: readonly ReportFile[] }): ReactNode {
  const [picked, pick] = useState<string>();
  const file = files.find(({ name }) => name === picked) ?? files[0];
  if (!file) return <p className="muted">The report has only its snapshot.</p>;
  const Content = file.name.endsWith('.png') ? Picture : Text;
  return (
    <div className="report-files">
      <Choice
        label="File"
        options={files.map(({ name, bytes }) => [name, `${name}, ${count(bytes.length, 'byte')}`])}
        value={file.name}
        onChange={({ target }) => pick(target.value)}
      />
      <Content key={file.name} {...file} />
    </div>
  );
}
