import '@fontsource-variable/inter/wght.css';
import '@fontsource-variable/jetbrains-mono/wght.css';
import './ui/theme.css';
import './ui/controls.css';
import './ui/panes.css';
import './ui/popups.css';
import './ui/tables.css';
import { createRoot } from 'react-dom/client';
import { App } from './app/App';
import { start } from './app/start';

void start().then(() => createRoot(document.getElementById('root')!).render(<App />));
