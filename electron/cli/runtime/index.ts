export { findRuntime } from './find';
export { openWindow } from './window';
