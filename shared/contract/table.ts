import * as z from 'zod';

/** One request: what the caller sends, which is checked, and what it gets back. */
export interface Call<Payload extends z.ZodType = z.ZodType, Reply = unknown> {
  payload: Payload;
  /** Carries the type alone. Replies come from the more trusted side. */
  reply?: () => Reply;
}

export type CallTable = Record<string, Call>;
export type PayloadOf<C extends Call> = z.output<C['payload']>;
export type ReplyOf<C extends Call> = C extends Call<z.ZodType, infer Reply> ? Reply : never;

export type Handlers<Table extends CallTable> = {
  [Name in keyof Table]: (
    payload: PayloadOf<Table[Name]>,
  ) => ReplyOf<Table[Name]> | Promise<ReplyOf<Table[Name]>>;
};

export type Caller<Table extends CallTable> = <Name extends keyof Table & string>(
  name: Name,
  payload: PayloadOf<Table[Name]>,
) => Promise<ReplyOf<Table[Name]>>;

/** An event of a table such as `{ progress: Progress }`, as a tagged value. */
export type EventOf<Events> = {
  [Name in keyof Events]: { event: Name; data: Events[Name] };
}[keyof Events];

export function replies<Reply = void>(): <Shape extends z.ZodRawShape>(
  shape: Shape,
) => Call<z.ZodObject<Shape, z.core.$strict>, Reply> {
  return (shape) => ({ payload: z.strictObject(shape) });
}
