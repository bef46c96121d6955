/** A private one-node Slurm cluster on 127.0.0.1, with its own configuration, ports and munge socket. */
import { spawn, spawnSync, type ChildProcess } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { chmodSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { createServer, type AddressInfo } from 'node:net';
import { hostname, userInfo } from 'node:os';
import { join } from 'node:path';
import { scratch } from '../support/cli.js';
import { needProgram } from '../support/needs.js';
import { until } from './support.js';

const MAX_ARRAY_SIZE = 3;

async function freePorts(count: number) {
  const servers = Array.from({ length: count }, () => createServer().listen(0, '127.0.0.1'));
  await Promise.all(servers.map((server) => once(server, 'listening')));
  const ports = servers.map((server) => (server.address() as AddressInfo).port);
  await Promise.all(servers.map((server) => once(server.close(), 'close')));
  return ports;
}

function configuration(folder: string, [controllerPort, nodePort]: number[]) {
  const host = hostname().split('.')[0];
  const { username } = userInfo();
  return `ClusterName=test
SlurmctldHost=${host}(127.0.0.1)
SlurmctldPort=${controllerPort}
SlurmdPort=${nodePort}
SlurmUser=${username}
SlurmdUser=${username}
AuthInfo=socket=${folder}/munge.socket
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
StateSaveLocation=${folder}/state
SlurmdSpoolDir=${folder}/spool
SlurmctldPidFile=${folder}/slurmctld.pid
SlurmdPidFile=${folder}/slurmd.pid
SlurmctldLogFile=${folder}/slurmctld.log
SlurmdLogFile=${folder}/slurmd.log
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SlurmdParameters=config_overrides
SchedulerParameters=sched_interval=1,batch_sched_delay=0
MaxArraySize=${MAX_ARRAY_SIZE}
KillWait=2
NodeName=node NodeHostname=${host} NodeAddr=127.0.0.1 CPUs=4
PartitionName=main Nodes=node Default=YES State=UP
PartitionName=other Nodes=node State=UP
`;
}

export class Cluster {
  private readonly folder = scratch();
  private readonly daemons: ChildProcess[] = [];
  /** Without the settings that could lead Slurm's commands to any other cluster. */
  readonly env = {
    ...Object.fromEntries(
      Object.entries(process.env).filter(([name]) => !/^(SLURM|SBATCH|SQUEUE|SCANCEL)_/.test(name)),
    ),
    SLURM_CONF: join(this.folder, 'slurm.conf'),
  };

  async start(context) {
    const { folder } = this;
    const [munged, slurmctld, slurmd] = ['munged', 'slurmctld', 'slurmd', 'sbatch'].map((name) =>
      needProgram(context, name),
    );
    // munged wants everyone to be able to reach its socket.
    chmodSync(folder, 0o755);
    for (const name of ['state', 'spool']) mkdirSync(join(folder, name));
    writeFileSync(join(folder, 'munge.key'), randomBytes(128), { mode: 0o600 });
    writeFileSync(this.env.SLURM_CONF, configuration(folder, await freePorts(2)));

    const files = { socket: 'socket', 'key-file': 'key', 'pid-file': 'pid', 'seed-file': 'seed', 'log-file': 'log' };
    const options = Object.entries(files).map(([option, suffix]) => `--${option}=${folder}/munge.${suffix}`);
    this.daemon(munged, '--foreground', ...options);
    await until('munged', () => spawnSync('munge', ['-n', '-S', `${folder}/munge.socket`]).status === 0, 10_000);
    this.daemon(slurmctld, '-D');
    this.daemon(slurmd, '-D', '-N', 'node');
    await until('the node', () => this.run('sinfo', '-h', '-o', '%T').includes('idle'), 30_000).catch((error) => {
      const logs = ['slurmctld', 'slurmd'].map((name) => readFileSync(join(folder, `${name}.log`), 'utf8'));
      throw new Error(`${error.message}\n${logs.join('\n')}`);
    });
  }

  /** The output of one of Slurm's commands. */
  run(program: string, ...args: string[]): string {
    return spawnSync(program, args, { env: this.env, encoding: 'utf8' }).stdout;
  }

  /** The ids, such as `7_0`, of the tasks in some states. */
  tasks(states: string): string[] {
    return this.run('squeue', '-h', '--array', `--states=${states}`, '-o', '%i').split('\n').filter(Boolean);
  }

  async stop() {
    try {
      if (this.daemons.length < 3) return;
      this.run('scancel', `--user=${userInfo().username}`);
      await until('the queue to empty', () => this.tasks('PD,R,CG').length === 0, 10_000);
    } finally {
      for (const daemon of this.daemons.reverse()) {
        if (daemon.exitCode === null && daemon.kill()) await once(daemon, 'exit');
      }
    }
  }

  private daemon(program: string, ...args: string[]) {
    this.daemons.push(spawn(program, args, { env: this.env, stdio: 'ignore' }));
  }
}
