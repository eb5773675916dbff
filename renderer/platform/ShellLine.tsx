import { Copy } from 'lucide-react';
import { Fragment, type ReactNode } from 'react';
import { perform } from './notices';
import { copyText } from './output';

/** A command for the user to run. Its lines break after a comma, and not within a word. */
export function ShellLine({ line }: { line: string }): ReactNode {
  return (
    <>
      <samp className="shell-line">
        {line.split(/(?<=,)/).map((part, at) => (
          <Fragment key={at}>
            {part}
            <wbr />
          </Fragment>
        ))}
      </samp>
      <button className="small" onClick={() => perform(() => copyText(line, 'the command'))}>
        <Copy /> Copy the command
      </button>
    </>
  );
}
