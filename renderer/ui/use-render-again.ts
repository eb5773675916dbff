import { useReducer } from 'react';

/** For a component that shows something kept outside React. */
export function useRenderAgain(): () => void {
  return useReducer((renders: number) => renders + 1, 0)[1];
}
