import type { Route } from '@shared/model/chip';
import { i2cRoute } from './i2c/route';
import { mmioRoute } from './mmio/route';
import {
  blocked,
  type RouteContext,
  type RouteDefinition,
  type RouteOption,
} from '../ports/route-option';
import { v4l2Route } from './v4l2/route';

/** All routes to a chip's registers. If several work equally well, the first is chosen. */
export const ROUTES: RouteDefinition[] = [v4l2Route, i2cRoute, mmioRoute];

export type NamedOption = RouteOption & Pick<RouteDefinition, 'route' | 'title'>;

export function routesTo(context: RouteContext): NamedOption[] {
  return ROUTES.flatMap(({ route, title, find }) => {
    const option = find(context);
    return option ? [{ ...option, route, title }] : [];
  });
}

function meritOf({ readable, writable, preferred, blocker, isEasyToFix }: RouteOption): number {
  if (readable) return preferred ? 5 : 4;
  if (writable) return 3;
  if (blocker?.fix === 'authorise') return 2;
  return isEasyToFix ? 1 : 0;
}

/** Chooses the route named by `via`, else one that works, else the one that is easiest to fix. */
export function chooseRoute(options: NamedOption[], via: Route | undefined): NamedOption {
  const asked = options.find(({ route }) => route === via);
  if (asked) return asked;
  if (via) {
    const cause = `This chip has no ${via.toUpperCase()} route`;
    return {
      ...options[0]!,
      ...blocked({ cause, cure: 'Leave the route to Regscope.', refused: true }),
    };
  }
  return options.reduce((best, option) => (meritOf(option) > meritOf(best) ? option : best));
}
