import { useEffect, useState } from 'react';
import { useShown, type Shown } from './shown-frame';

const CALM_MS = 200;

/** Follows the frames slowly enough for numbers to be read. */
export function useCalmFrame(): Shown | undefined {
  const [shown, setShown] = useState(useShown.getState().shown);
  useEffect(() => {
    let timer: ReturnType<typeof setTimeout> | undefined;
    function follow(): void {
      timer ??= setTimeout(() => {
        timer = undefined;
        setShown(useShown.getState().shown);
      }, CALM_MS);
    }
    follow();
    const stop = useShown.subscribe(follow);
    return () => {
      stop();
      clearTimeout(timer);
    };
  }, []);
  return shown;
}
