/** The calls that end a frame: the swaps of GLX, WGL, EGL and CGL, and the marker that debuggers understand. */
export const FRAME_END_CALLS: ReadonlySet<string> = new Set([
  'glXSwapBuffers',
  'glXSwapBuffersMscOML',
  'wglSwapBuffers',
  'wglSwapBuffersMscOML',
  'wglSwapLayerBuffers',
  'wglSwapLayerBuffersMscOML',
  'wglSwapMultipleBuffers',
  'eglSwapBuffers',
  'eglSwapBuffersWithDamageEXT',
  'eglSwapBuffersWithDamageKHR',
  'CGLFlushDrawable',
  'glFrameTerminatorGREMEDY',
  // A tracer never records these, but they are what a person writes.
  'SwapBuffers',
  'glutSwapBuffers',
  'glfwSwapBuffers',
  'SDL_GL_SwapWindow',
]);
