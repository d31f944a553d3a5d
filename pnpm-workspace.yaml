packages:
  - packages/*
  - apps/*
  - e2e
verifyDepsBeforeRun: install
onlyBuiltDependencies:
  - esbuild
ignoredBuiltDependencies:
  - msw
# The caching suite's own tools, which its tests do not use.
overrides:
  http-cache-tests>liquidjs: '-'
  http-cache-tests>node-fetch: '-'
  http-cache-tests>npm: '-'
