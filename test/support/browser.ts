import { chromium } from 'playwright-core';
import { needProgram } from './needs.js';

/** The system's Chromium, headless and kept off the network. */
export function launchChromium(context) {
  return chromium.launch({
    executablePath: needProgram(context, 'chromium'),
    args: ['--disable-gpu', '--disable-quic', '--disable-background-networking', '--disable-component-update'],
  });
}
