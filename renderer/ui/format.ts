export function formatTime(epochMs: number): string {
  return new Date(epochMs).toLocaleTimeString('en-GB');
}

export function formatWidth(size: number): string {
  return size > 0 ? `${size * 8}-bit` : 'width unknown';
}
