/** The calls that make a context current on their thread. Each takes the context as its last argument. */
export const MAKE_CURRENT_CALLS: ReadonlySet<string> = new Set([
  'glXMakeCurrent',
  'glXMakeContextCurrent',
  'glXMakeCurrentReadSGI',
  'eglMakeCurrent',
  'wglMakeCurrent',
  'wglMakeContextCurrentARB',
  'wglMakeContextCurrentEXT',
  'CGLSetCurrentContext',
]);
