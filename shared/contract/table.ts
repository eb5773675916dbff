import * as z from 'zod';
import { MAX_U64 } from '../numbers';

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

export const u64 = z.bigint().min(0n).max(MAX_U64);
export const shortText = z.string().max(1024);
export const filePath = z.string().min(1).max(4096);
export const span = z
  .strictObject({ first: u64, last: u64 })
  .refine(({ first, last }) => first <= last, 'the range runs backwards');
export const hexText = z
  .string()
  .regex(/^0[xX][0-9a-fA-F]{1,16}$/, 'expected a 0x string of at most 64 bits');
