# Written by `make schemas`.
$schema: https://json-schema.org/draft/2020-12/schema
$defs:
  BacktestDesign:
    additionalProperties: false
    description: The backtest that every model goes through.
    properties:
      origins: {description: Each series is forecast from its last origins., minimum: 2, title: Origins,
        type: integer}
      skip: {description: The number of latest months that are left out., minimum: 0, title: Skip, type: integer}
      horizons:
        description: In months.
        items: {exclusiveMinimum: 0, type: integer}
        minItems: 1
        title: Horizons
        type: array
        uniqueItems: true
      window: {description: The latest months that a model is fitted to., minimum: 72, title: Window,
        type: integer}
      estimate_every: {description: Origins between one estimation and the next., minimum: 1, title: Estimate
          Every, type: integer}
      max_lags: {description: AIC chooses the lags of the AR and the networks., minimum: 1, title: Max
          Lags, type: integer}
    required: [origins, skip, horizons, window, estimate_every, max_lags]
    title: BacktestDesign
    type: object
additionalProperties: false
description: Our own study of today's data.
properties:
  prices:
    description: Monthly indices, forecast in logarithms.
    items: {pattern: '^[a-z][a-z0-9_]*$', type: string}
    title: Prices
    type: array
    uniqueItems: true
  unemployment:
    description: Monthly rates.
    items: {pattern: '^[a-z][a-z0-9_]*$', type: string}
    title: Unemployment
    type: array
    uniqueItems: true
  networks:
    description: One from each paper.
    items:
      enum: [sieve, elman, bridge, l2gnn, thick]
      type: string
    title: Networks
    type: array
    uniqueItems: true
  chronos:
    anyOf:
    - {type: boolean}
    - {type: 'null'}
    default: null
    description: Whether Chronos-2 runs. Null runs it if the extra foundation is installed.
    title: Chronos
  design: {$ref: '#/$defs/BacktestDesign'}
  loss:
    description: What accuracy is measured by.
    enum: [rmse, mae]
    title: Loss
    type: string
  seeds: {description: How many seeds the networks run under., minimum: 1, title: Seeds, type: integer}
  placebo_runs: {description: How often the main claim's placebo is drawn., minimum: 0, title: Placebo
      Runs, type: integer}
required: [prices, unemployment, networks, design, loss, seeds, placebo_runs]
title: Settings
type: object
