export { findRuntime, type Runtime } from './find';
export { openWindow } from './window';
