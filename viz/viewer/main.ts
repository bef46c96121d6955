import '../shared/theme.css';
import './styles/shell.css';
import './styles/frame.css';
import './styles/report.css';
import './styles/diagram.css';
import { App } from './app.js';
import { pageSources } from './sources.js';

void new App().start(pageSources());
