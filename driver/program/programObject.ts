/** Shader and program objects (GL 3.3, sections 2.11.1 and 2.11.2). */
import type { Stage } from '../../model/shader/check/builtInVariables.js';
import { Executable } from './executable.js';

export class ShaderObject {
  source = '';
  /** The source as it was last compiled. None if it never was, or if the capture shows that failing. */
  compiled: string | undefined = undefined;

  /** A shader of a stage that is not modelled has that stage's name. */
  constructor(readonly stage: Stage | 'tessellation' | 'compute') {}
}

export class ProgramObject {
  readonly shaders = new Set<ShaderObject>();
  readonly attributes = new Map<string, number>();
  readonly fragmentOutputs = new Map<string, number>();
  /** What it draws with. After a link that fails, a program in use goes on with the one before. */
  executable: Executable | undefined = undefined;
  isLinked = false;
  /** Why it cannot be drawn with. */
  lack: string | undefined = undefined;
  private earlier: Executable | undefined = undefined;

  constructor(readonly name: number) {}

  link(isEs: boolean): void {
    const shaders = [...this.shaders];
    const textsOf = (stage: string): string[] =>
      shaders.flatMap((shader) => (shader.stage === stage ? [shader.compiled ?? ''] : []));
    const texts = { vertex: textsOf('vertex'), geometry: textsOf('geometry'), fragment: textsOf('fragment') };
    this.earlier = this.executable;
    this.executable = new Executable({
      shaders: texts,
      isEs,
      attributes: new Map(this.attributes),
      fragmentOutputs: new Map(this.fragmentOutputs),
    });
    this.isLinked = true;
    this.lack = textsOf('tessellation').length > 0 ? 'tessellation' : undefined;
    if (shaders.some(({ compiled }) => compiled === undefined)) this.failLink();
  }

  failLink(): void {
    if (this.isLinked) this.executable = this.earlier;
    this.isLinked = false;
  }
}
