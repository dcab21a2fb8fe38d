# Written by `make schemas`.
$schema: https://json-schema.org/draft/2020-12/schema
$defs:
  Bounds:
    additionalProperties: false
    description: The bounds of equations 4 to 6, on standardised data.
    properties:
      max_weight: {description: The most that |output weights| sum to., exclusiveMinimum: 0, maximum: 1000000.0,
        title: Max Weight, type: number}
      min_width: {description: A unit's narrowest step or bump., exclusiveMinimum: 0, maximum: 1000000.0,
        title: Min Width, type: number}
      reach: {description: How far from the mean a unit may be centred., exclusiveMinimum: 0, maximum: 1000000.0,
        title: Reach, type: number}
    required: [max_weight, min_width, reach]
    title: Bounds
    type: object
  Convergence:
    additionalProperties: false
    description: The simulation of error against sample size.
    properties:
      sizes:
        items: {maximum: 1000000, minimum: 30, type: integer}
        minItems: 2
        title: Sizes
        type: array
        uniqueItems: true
      replications: {description: Simulated paths., maximum: 100000, minimum: 2, title: Replications,
        type: integer}
      test_size: {description: The path on which errors are measured., maximum: 1000000, minimum: 10,
        title: Test Size, type: integer}
    required: [sizes, replications, test_size]
    title: Convergence
    type: object
  Later:
    additionalProperties: false
    description: The forecasts since the paper's sample.
    properties:
      gdp: {pattern: '^[a-z][a-z0-9_]*$', title: Gdp, type: string}
      deflator: {pattern: '^[a-z][a-z0-9_]*$', title: Deflator, type: string}
      first_origin: {pattern: '^[0-9]{4}Q[1-4]$', title: First Origin, type: string}
      last_origin:
        anyOf:
        - {pattern: '^[0-9]{4}Q[1-4]$', type: string}
        - {type: 'null'}
        description: Null runs to the end of the data.
        title: Last Origin
      calm_until: {description: The forecasts up to here are also scored alone., pattern: '^[0-9]{4}Q[1-4]$',
        title: Calm Until, type: string}
    required: [gdp, deflator, first_origin, last_origin, calm_until]
    title: Later
    type: object
  Network:
    additionalProperties: false
    description: The sieves, as arguments of `RidgeletSieve`.
    properties:
      max_weight: {description: The most that |output weights| sum to., exclusiveMinimum: 0, maximum: 1000000.0,
        title: Max Weight, type: number}
      min_width: {description: A unit's narrowest step or bump., exclusiveMinimum: 0, maximum: 1000000.0,
        title: Min Width, type: number}
      reach: {description: How far from the mean a unit may be centred., exclusiveMinimum: 0, maximum: 1000000.0,
        title: Reach, type: number}
      max_units: {description: The most hidden units., maximum: 20, minimum: 1, title: Max Units, type: integer}
      restarts: {description: Random starts for each specification., maximum: 1000, minimum: 1, title: Restarts,
        type: integer}
      ridge:
        description: That of section 4.2, or of 2.2.
        enum: [kernel, derivative]
        title: Ridge
        type: string
      max_iter: {description: The most iterations from one start., maximum: 100000, minimum: 1, title: Max
          Iter, type: integer}
      tol: {description: A start ends when its loss falls by less., exclusiveMinimum: 0, maximum: 0.1,
        title: Tol, type: number}
      exhaustive: {description: Also finish the starts that are far from winning., title: Exhaustive,
        type: boolean}
    required: [max_weight, min_width, reach, max_units, restarts, ridge, max_iter, tol, exhaustive]
    title: Network
    type: object
  Pretests:
    additionalProperties: false
    description: The tests of section 4.1.
    properties:
      adf_lags: {description: Lagged differences in the ADF regression., maximum: 20, minimum: 0, title: Adf
          Lags, type: integer}
      phillips_perron_lags: {description: Autocovariances in that test., maximum: 20, minimum: 0, title: Phillips
          Perron Lags, type: integer}
      residual_lags: {description: Lags for ARCH LM and Breusch-Godfrey., maximum: 20, minimum: 1, title: Residual
          Lags, type: integer}
    required: [adf_lags, phillips_perron_lags, residual_lags]
    title: Pretests
    type: object
  Robustness:
    additionalProperties: false
    description: What `snakemake robustness` runs beside the readings that readings.py fixes.
    properties:
      seeds: {description: The main reading's seeds beside the run's own., maximum: 1000, minimum: 1,
        title: Seeds, type: integer}
      later: {$ref: '#/$defs/Later'}
      vintages:
        items: {$ref: '#/$defs/Vintage'}
        title: Vintages
        type: array
      bounds:
        items: {$ref: '#/$defs/Bounds'}
        title: Bounds
        type: array
    required: [seeds, later, vintages, bounds]
    title: Robustness
    type: object
  Vintage:
    additionalProperties: false
    description: Other data, with the main run's origins unless they are given.
    properties:
      name: {description: What the report calls it., minLength: 1, title: Name, type: string}
      gdp: {pattern: '^[a-z][a-z0-9_]*$', title: Gdp, type: string}
      deflator: {pattern: '^[a-z][a-z0-9_]*$', title: Deflator, type: string}
      first_origin:
        anyOf:
        - {pattern: '^[0-9]{4}Q[1-4]$', type: string}
        - {type: 'null'}
        default: null
        title: First Origin
      last_origin:
        anyOf:
        - {pattern: '^[0-9]{4}Q[1-4]$', type: string}
        - {type: 'null'}
        default: null
        title: Last Origin
    required: [name, gdp, deflator]
    title: Vintage
    type: object
additionalProperties: false
description: Chen, Racine and Swanson (2001).
properties:
  gdp: {description: The series of quarterly real GDP., pattern: '^[a-z][a-z0-9_]*$', title: Gdp, type: string}
  deflator: {description: The series of its price deflator., pattern: '^[a-z][a-z0-9_]*$', title: Deflator,
    type: string}
  start: {description: 'The first quarter of inflation, and of the gap''s window.', pattern: '^[0-9]{4}Q[1-4]$',
    title: Start, type: string}
  first_origin: {description: The quarter in which the first forecast is made., pattern: '^[0-9]{4}Q[1-4]$',
    title: First Origin, type: string}
  last_origin:
    anyOf:
    - {pattern: '^[0-9]{4}Q[1-4]$', type: string}
    - {const: latest, type: string}
    description: That of the last forecast.
    title: Last Origin
  gap_window: {description: Quarters in the quadratic trend of GDP., maximum: 200, minimum: 4, title: Gap
      Window, type: integer}
  max_lags: {description: 'The most lags of inflation, and of the gap.', maximum: 12, minimum: 1, title: Max
      Lags, type: integer}
  criterion:
    description: What chooses lags and units.
    enum: [aic, sic, hq]
    title: Criterion
    type: string
  network: {$ref: '#/$defs/Network'}
  scored_until:
    anyOf:
    - {pattern: '^[0-9]{4}Q[1-4]$', type: string}
    - {type: 'null'}
    description: Later forecasts enter no table.
    title: Scored Until
  varhac_max_lags:
    anyOf:
    - {maximum: 12, minimum: 0, type: integer}
    - {type: 'null'}
    description: Null is the cube root of n.
    title: Varhac Max Lags
  pretests: {$ref: '#/$defs/Pretests'}
  convergence: {$ref: '#/$defs/Convergence'}
  robustness: {$ref: '#/$defs/Robustness'}
required: [gdp, deflator, start, first_origin, last_origin, gap_window, max_lags, criterion, network,
  scored_until, varhac_max_lags, pretests, convergence, robustness]
title: Settings
type: object
