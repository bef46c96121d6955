// Each test file runs in a process of its own, as many at once as there are cores.
module.exports = {
  import: 'tsx',
  timeout: 120_000,
  extension: ['test.ts'],
  recursive: true,
  parallel: true,
  jobs: require('node:os').availableParallelism(),
};
