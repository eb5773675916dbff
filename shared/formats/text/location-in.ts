import { attempt, refusal } from '../../base/failure';
import { fromLocationJson, type Location, type LocationJson } from '../../model/location';

/** The location of an entry in a JSON file, whose place in that file a refusal names. */
export function locationIn(entry: LocationJson, place: () => string): Location {
  const location = attempt(() => fromLocationJson(entry));
  if (location.ok) return location.value;
  throw refusal(`${place()}: ${location.failure.cause}`);
}
