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
    properties:
      gdp: {pattern: '^[a-z][a-z0-9_]*$', title: Gdp, type: string}
      deflator: {pattern: '^[a-z][a-z0-9_]*$', title: Deflator, type: string}
      first_origin:
        anyOf:
        - {pattern: '^[0-9]{4}Q[1-4]$', type: string}
        - {type: 'null'}
        default: null
        description: Null is the main run's.
        title: First Origin
      last_origin:
        anyOf:
        - {pattern: '^[0-9]{4}Q[1-4]$', type: string}
        - {type: 'null'}
        description: Null runs to the end of the data.
        title: Last Origin
      calm_until: {description: The forecasts up to here are also scored alone., pattern: '^[0-9]{4}Q[1-4]$',
        title: Calm Until, type: string}
    required: [gdp, deflator, last_origin, calm_until]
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
      bounded: {description: Whether the three bounds apply., title: Bounded, type: boolean}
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
    required: [max_weight, min_width, reach, bounded, max_units, restarts, ridge, max_iter, tol, exhaustive]
    title: Network
    type: object
  Pretests:
    additionalProperties: false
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
    properties:
      seeds: {description: The main reading's seeds beside the run's own., maximum: 1000, minimum: 1,
        title: Seeds, type: integer}
      placebo_runs: {description: Shuffles of the networks' forecasts., maximum: 10000, minimum: 0, title: Placebo
          Runs, type: integer}
      planted_runs: {description: Simulations with a planted kink., maximum: 1000, minimum: 0, title: Planted
          Runs, type: integer}
      later: {$ref: '#/$defs/Later', description: The forecasts since the paper's sample.}
      vintages:
        description: Other data for the paper's own years.
        items: {$ref: '#/$defs/Vintage'}
        title: Vintages
        type: array
      bounds:
        description: Other bounds for the sieves.
        items: {$ref: '#/$defs/Bounds'}
        title: Bounds
        type: array
    required: [seeds, placebo_runs, planted_runs, later, vintages, bounds]
    title: Robustness
    type: object
  Vintage:
    additionalProperties: false
    properties:
      gdp: {pattern: '^[a-z][a-z0-9_]*$', title: Gdp, type: string}
      deflator: {pattern: '^[a-z][a-z0-9_]*$', title: Deflator, type: string}
      first_origin:
        anyOf:
        - {pattern: '^[0-9]{4}Q[1-4]$', type: string}
        - {type: 'null'}
        default: null
        description: Null is the main run's.
        title: First Origin
      name: {description: What the report calls it., minLength: 1, title: Name, type: string}
      last_origin:
        anyOf:
        - {pattern: '^[0-9]{4}Q[1-4]$', type: string}
        - {type: 'null'}
        default: null
        description: Null is the main run's.
        title: Last Origin
    required: [gdp, deflator, name]
    title: Vintage
    type: object
  Source:
    additionalProperties: false
    description: Where a series comes from.
    properties:
      file:
        anyOf:
        - {type: string}
        - {type: 'null'}
        default: null
        description: A file, in any format that the reader knows.
        title: File
      series:
        anyOf:
        - {type: string}
        - {type: 'null'}
        default: null
        description: One of the file's series. Without a file, a name in the catalogue.
        title: Series
      label:
        anyOf:
        - {minLength: 1, type: string}
        - {type: 'null'}
        default: null
        description: Its name in tables and figures.
        title: Label
      read: {additionalProperties: true, description: The reader's options., title: Read, type: object}
    title: Source
    type: object
  Listed:
    additionalProperties: false
    description: An entry of the list.
    properties:
      file:
        anyOf:
        - {type: string}
        - {type: 'null'}
        default: null
        description: A file, in any format that the reader knows.
        title: File
      series:
        anyOf:
        - {type: string}
        - {type: 'null'}
        default: null
        description: One of the file's series. Without a file, a name in the catalogue.
        title: Series
      label:
        anyOf:
        - {minLength: 1, type: string}
        - {type: 'null'}
        default: null
        description: Its name in tables and figures.
        title: Label
      read: {additionalProperties: true, description: The reader's options., title: Read, type: object}
      exog:
        anyOf:
        - {$ref: '#/$defs/Source'}
        - {type: 'null'}
        - {type: string}
        default: null
        description: Its predictor, if the design has one.
    title: Listed
    type: object
additionalProperties: false
description: Chen, Racine and Swanson (2001).
properties:
  gdp:
    anyOf:
    - {pattern: '^[a-z][a-z0-9_]*$', type: string}
    - {type: 'null'}
    description: Real GDP. Null is the 1995Q4 vintage, else 2008's.
    title: Gdp
  deflator:
    anyOf:
    - {pattern: '^[a-z][a-z0-9_]*$', type: string}
    - {type: 'null'}
    description: Its price deflator, likewise.
    title: Deflator
  vintage:
    anyOf:
    - {pattern: '^[0-9]{4}Q[1-4]$', type: string}
    - {const: real time, type: string}
    - {type: 'null'}
    description: Of a table of vintages.
    title: Vintage
  spliced_to:
    anyOf:
    - {pattern: '^[0-9]{4}Q[1-4]$', type: string}
    - {type: 'null'}
    default: null
    description: An earlier vintage, whose growth rates extend `vintage` backwards.
    title: Spliced To
  planted_kink:
    anyOf:
    - {maximum: 100, minimum: 0, type: number}
    - {type: 'null'}
    default: null
    description: Simulates both series, with a kink of this size.
    title: Planted Kink
  start:
    description: The first quarter of inflation, and of the gap's window.
    type: [string, integer, 'null']
  first_origin:
    description: The first forecast's; null is the paper's.
    type: [string, integer, 'null']
  last_origin:
    description: The last one's, likewise.
    type: [string, integer, 'null']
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
    description: Later forecasts enter no table.
    type: [string, integer, 'null']
  unit_root_sample:
    description: Where inflation's test starts.
    enum: [own, gap]
    title: Unit Root Sample
    type: string
  varhac_max_lags:
    anyOf:
    - {maximum: 12, minimum: 0, type: integer}
    - {type: 'null'}
    description: Null is the cube root of n.
    title: Varhac Max Lags
  pretests: {$ref: '#/$defs/Pretests', description: The tests of section 4.1.}
  convergence: {$ref: '#/$defs/Convergence', description: The simulation of error against sample size.}
  robustness: {$ref: '#/$defs/Robustness', description: Readings beside those that readings.py fixes.}
  series:
    description: The paper's own codes, names in the catalogue, or files.
    type: [array, 'null']
    items:
      anyOf:
      - {type: string}
      - {$ref: '#/$defs/Listed'}
    minItems: 1
required: [gdp, deflator, vintage, start, first_origin, last_origin, gap_window, max_lags, criterion,
  network, scored_until, unit_root_sample, varhac_max_lags, pretests, convergence, robustness]
title: Settings
type: object
