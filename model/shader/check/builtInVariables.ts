/** The built-in variables (GLSL 3.30 with the compatibility profile, chapter 7), as the GLSL that would declare them. */

export type Stage = 'vertex' | 'geometry' | 'fragment';

export const TEXTURE_COORDS = 8;
export const CLIP_DISTANCES = 8;
export const DRAW_BUFFERS = 8;

const each = (type: string, names: string): [string, string][] => names.split(' ').map((name) => [`gl_${name}`, type]);
const suffixed = (stems: string[], suffixes: string[]): string =>
  stems.flatMap((stem) => suffixes.map((end) => stem + end)).join(' ');
const FORMS = ['', 'Inverse', 'Transpose', 'InverseTranspose'];

const PER_VERTEX = [
  ...each('vec4', 'Position ClipVertex FrontColor BackColor FrontSecondaryColor BackSecondaryColor'),
  ...each('float', 'PointSize FogFragCoord'),
  ...each(`float[${CLIP_DISTANCES}]`, 'ClipDistance'),
  ...each(`vec4[${TEXTURE_COORDS}]`, 'TexCoord'),
];

const INPUTS: Readonly<Record<Stage, [string, string][]>> = {
  vertex: [
    ...each('vec4', `Vertex Color SecondaryColor ${suffixed(['MultiTexCoord'], [...'01234567'])}`),
    ...each('vec3', 'Normal'),
    ...each('float', 'FogCoord'),
    ...each('int', 'VertexID InstanceID InstanceIDARB'),
  ],
  geometry: each('int', 'PrimitiveIDIn'),
  fragment: [
    ...each('vec4', 'FragCoord Color SecondaryColor'),
    ...each('vec2', 'PointCoord'),
    ...each('bool', 'FrontFacing'),
    ...each('int', 'PrimitiveID'),
    ...PER_VERTEX.filter(([name]) => /Fog|Distance|TexCoord/.test(name)),
  ],
};

const OUTPUTS: Readonly<Record<Stage, [string, string][]>> = {
  vertex: PER_VERTEX,
  geometry: [...PER_VERTEX, ...each('int', 'PrimitiveID Layer')],
  fragment: [
    ...each('vec4', 'FragColor'),
    ...each(`vec4[${DRAW_BUFFERS}]`, 'FragData'),
    ...each('float', 'FragDepth FragDepthEXT'),
  ],
};

const LIGHT = `struct gl_LightSourceParameters { vec4 ambient, diffuse, specular, position, halfVector; vec3 spotDirection;
  float spotExponent, spotCutoff, spotCosCutoff, constantAttenuation, linearAttenuation, quadraticAttenuation; }`;
const POINT = `struct gl_PointParameters { float size, sizeMin, sizeMax, fadeThresholdSize, distanceConstantAttenuation,
  distanceLinearAttenuation, distanceQuadraticAttenuation; }`;

/** The driver fills these in, member by member in this order. */
const STATE = new Map([
  ...each('mat4', suffixed(['ModelViewMatrix', 'ProjectionMatrix', 'ModelViewProjectionMatrix'], FORMS)),
  ...each(`mat4[${TEXTURE_COORDS}]`, suffixed(['TextureMatrix'], FORMS)),
  ...each('mat3', 'NormalMatrix'),
  ...each('float', 'NormalScale'),
  ...each('struct gl_DepthRangeParameters { float near, far, diff; }', 'DepthRange'),
  ...each(`vec4[${CLIP_DISTANCES}]`, 'ClipPlane'),
  ...each(POINT, 'Point'),
  ...each(
    'struct gl_MaterialParameters { vec4 emission, ambient, diffuse, specular; float shininess; }',
    'FrontMaterial BackMaterial',
  ),
  ...each(`${LIGHT}[8]`, 'LightSource'),
  ...each('struct gl_LightModelParameters { vec4 ambient; }', 'LightModel'),
  ...each('struct gl_LightModelProducts { vec4 sceneColor; }', 'FrontLightModelProduct BackLightModelProduct'),
  ...each('struct gl_LightProducts { vec4 ambient, diffuse, specular; }[8]', 'FrontLightProduct BackLightProduct'),
  ...each(`vec4[${TEXTURE_COORDS}]`, `TextureEnvColor ${suffixed(['EyePlane', 'ObjectPlane'], [...'STRQ'])}`),
  ...each('struct gl_FogParameters { vec4 color; float density, start, end, scale; }', 'Fog'),
]);

const CONSTANTS = new Map(
  Object.entries({
    4: 'MinProgramTexelOffset',
    7: 'MaxProgramTexelOffset',
    8: 'MaxLights MaxClipPlanes MaxClipDistances MaxTextureUnits MaxTextureCoords MaxDrawBuffers',
    16: 'MaxVertexAttribs',
    32: 'MaxVertexTextureImageUnits MaxTextureImageUnits MaxGeometryTextureImageUnits MaxVaryingVectors MaxVertexOutputVectors MaxFragmentInputVectors',
    96: 'MaxCombinedTextureImageUnits',
    128: 'MaxVaryingFloats MaxVaryingComponents MaxVertexOutputComponents MaxGeometryInputComponents MaxGeometryOutputComponents MaxFragmentInputComponents MaxGeometryVaryingComponents',
    1024: 'MaxGeometryOutputVertices MaxGeometryTotalOutputComponents',
    4096: 'MaxVertexUniformVectors MaxFragmentUniformVectors',
    16384: 'MaxVertexUniformComponents MaxFragmentUniformComponents MaxGeometryUniformComponents',
  }).flatMap(([value, names]) => each(names.startsWith('Min') ? '-8' : value, names)),
);

/** The declaration that gives a built-in variable or struct, if a stage has one of that name. */
export function declarationOf(name: string, stage: Stage): string | undefined {
  const typeIn = (list: [string, string][]): string | undefined => list.find(([known]) => known === name)?.[1];
  const [input, output] = [typeIn(INPUTS[stage]), typeIn(OUTPUTS[stage])];
  if (input ?? output) return input ? `in ${input} ${name};` : `out ${output} ${name};`;
  if (STATE.has(name)) return `uniform ${STATE.get(name)} ${name};`;
  if (CONSTANTS.has(name)) return `const int ${name} = ${CONSTANTS.get(name)};`;
  if (name === 'gl_in' && stage === 'geometry') {
    return `in gl_PerVertex { ${PER_VERTEX.map(([member, type]) => `${type} ${member};`).join(' ')} } gl_in[];`;
  }
  const struct = [...STATE.values()].find((type) => type.startsWith(`struct ${name} `));
  return struct && `${struct.replace(/\[\d+\]$/, '')};`;
}
