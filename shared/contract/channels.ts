export const CHANNELS = {
  request: 'regscope:request',
  event: 'regscope:event',
  dropped: 'regscope:dropped',
} as const;
