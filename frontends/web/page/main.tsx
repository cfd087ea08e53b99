import { createRoot } from 'react-dom/client';
import { App } from './shell/app.tsx';
import { CrashBoundary } from './shell/crash-boundary.tsx';

// A dialog's scroll lock adds a style element, and looks here for the nonce that the page's policy asks of it.
Object.assign(globalThis, { __webpack_nonce__: document.querySelector<HTMLElement>('[nonce]')?.nonce });

createRoot(document.getElementById('root') as HTMLElement).render(
  <CrashBoundary>
    <App />
  </CrashBoundary>,
);
