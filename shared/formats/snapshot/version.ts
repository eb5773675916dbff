export const SNAPSHOT_FORMAT = 'regscope-snapshot';
export const SNAPSHOT_VERSION = 1;
