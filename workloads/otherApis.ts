/** apitrace records these too. Their methods are named after an interface, as in `IUnknown::Release`. */
const DIRECT_X = /^I?(Direct(3D|Draw)|D3D|(Create)?DXGI|D2D1|DWrite|DXVA|DComposition)|^I\w+::/;

/** For a call that shows a capture to be of another API: what is wrong, and what to do. */
export function otherApiOf(name: string): { cause: string; remedy: string } | undefined {
  if (!DIRECT_X.test(name)) return undefined;
  return {
    cause: `${name.slice(0, 80).replace(/::$/, '')} belongs to Direct3D or its kin, and rastersim models OpenGL`,
    remedy: 'Record the program with its OpenGL renderer, and `apitrace trace --api gl`.',
  };
}
