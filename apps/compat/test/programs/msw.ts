import { resetValves } from '@valve-fetch/core/testing';
import { setupServer } from 'msw/node';

export const mocks = setupServer();
mocks.listen();

export function afterEachTest(): void {
  mocks.resetHandlers();
  resetValves();
}
