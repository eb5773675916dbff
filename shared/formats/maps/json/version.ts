export const MAP_FORMAT = 'regscope-map';
export const MAP_VERSION = 1;
