import { useEffect, useRef, type ReactNode } from 'react';
import { blendPixel } from '@shared/model/overlay/blend';
import { pixelToRgb, type Rgb } from '@shared/model/overlay/pixel-formats';
import type { OverlayState } from '@shared/model/overlay/schema';

const WIDTH = 240;
const HEIGHT = 160;
const STAND_IN_KEY: Rgb = [255, 0, 255];

// No channel is 0 or 255, so that no usual key matches the samples by accident.
const BARS: Rgb[] = [
  [191, 191, 191],
  [191, 191, 17],
  [17, 191, 191],
  [17, 191, 17],
  [191, 17, 191],
  [191, 17, 17],
  [17, 17, 191],
];

/** Colour bars with a disc in the key colour. */
function videoAt(x: number, y: number, key: Rgb): Rgb {
  return Math.hypot(x - 180, y - 72) < 34 ? key : BARS[Math.floor((x / WIDTH) * BARS.length)]!;
}

/** A menu with a box in the key colour. */
function graphicsAt(x: number, y: number, key: Rgb): Rgb {
  if (y < 20) return [236, 239, 244];
  if (x > 20 && x < 110 && y > 38 && y < 106) return key;
  const onTextLine = x > 20 && x < 220 && y > 118 && y < 150 && y % 12 < 4;
  return onTextLine ? [236, 239, 244] : [52, 66, 92];
}

/** The graphics' own alpha rises from left to right. */
function alphaAt(x: number): number {
  return x / (WIDTH - 1);
}

function Picture({
  label,
  colourAt,
}: {
  label: string;
  colourAt: (x: number, y: number) => Rgb;
}): ReactNode {
  const canvas = useRef<HTMLCanvasElement>(null);
  useEffect(() => {
    const image = new ImageData(WIDTH, HEIGHT);
    for (let index = 0; index < WIDTH * HEIGHT; index++) {
      image.data.set([...colourAt(index % WIDTH, Math.floor(index / WIDTH)), 255], index * 4);
    }
    canvas.current!.getContext('2d')!.putImageData(image, 0, 0);
  });
  return (
    <div>
      <canvas ref={canvas} width={WIDTH} height={HEIGHT} role="img" aria-label={label} />
      {label}
    </div>
  );
}

export function Illustration({
  state: { flags, format, window },
}: {
  state: OverlayState;
}): ReactNode {
  const key = (window && pixelToRgb(format.pixelFormat, window.chromakey)) ?? STAND_IN_KEY;
  const mixing = { flags, key, globalAlpha: window?.globalAlpha ?? 255 };
  return (
    <figure className="illustration">
      <Picture
        label="Result"
        colourAt={(x, y) =>
          blendPixel(mixing, graphicsAt(x, y, key), alphaAt(x), videoAt(x, y, key))
        }
      />
      <Picture label="Framebuffer" colourAt={(x, y) => graphicsAt(x, y, key)} />
      <Picture label="Video" colourAt={(x, y) => videoAt(x, y, key)} />
      <figcaption>
        An illustration, not the device's output. The box and the disc have the key colour; the
        framebuffer's alpha rises from left to right.
      </figcaption>
    </figure>
  );
}
