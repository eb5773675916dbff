import type { Guest } from './guest';

const TIMEOUT_MS = 60_000;

/** Runs one step of in-guest/services.sh. */
export async function runService(guest: Guest, step: string): Promise<void> {
  const command = `bash e2e/lab/in-guest/services.sh ${step}`;
  const { status, stderr } = await guest.run(command, { timeoutMs: TIMEOUT_MS });
  if (status !== 0) throw new Error(`${command} exited with status ${status}\n${stderr}`);
}
