# Written by `make schemas`.
$schema: https://json-schema.org/draft/2020-12/schema
$defs:
  Countries:
    additionalProperties: false
    description: The forecasts of consumer prices (Tables 10 to 15) and unemployment.
    properties:
      horizons:
        description: Steps ahead, in rising order.
        items: {maximum: 60, minimum: 1, type: integer}
        minItems: 1
        title: Horizons
        type: array
        uniqueItems: true
      lags: {description: Candidate lags., maximum: 60, minimum: 1, title: Lags, type: integer}
      units: {description: Random hidden units in the pool., maximum: 20000, minimum: 1, title: Units,
        type: integer}
      ar_order:
        description: 'The AR''s and the kernel''s lags: all, or as a criterion picks for the AR.'
        enum: [fixed, aic, sic, hq]
        title: Ar Order
        type: string
      start:
        description: The first month used, where a series reaches back so far.
        type: [string, integer, 'null']
      first_origin:
        description: The first forecast origin.
        type: [string, integer, 'null']
      last_origin:
        description: The last; null is as far as each series runs.
        type: [string, integer, 'null']
      least_observations: {description: An origin needs this many known months., minimum: 50, title: Least
          Observations, type: integer}
      respecify_every: {description: Months between selections of the model., minimum: 1, title: Respecify
          Every, type: integer}
      refit_every: {description: Months between estimations of its coefficients., minimum: 1, title: Refit
          Every, type: integer}
      names:
        description: The paper's own codes, names in the catalogue, or files.
        type: array
        items:
          anyOf:
          - {type: string}
          - {$ref: '#/$defs/Listed'}
        minItems: 1
      treat_as:
        default: auto
        description: For other series than the paper's. Prices are rebased and logged, and rates are taken
          as they are. Auto chooses for each, by its values up to the first origin.
        enum: [auto, prices, rates]
        title: Treat As
        type: string
    required: [horizons, lags, units, ar_order, start, first_origin, last_origin, least_observations,
      respecify_every, refit_every, names]
    title: Countries
    type: object
  Models:
    additionalProperties: false
    description: How the networks are built and iterated.
    properties:
      selectors:
        description: Others' columns stay empty.
        items:
          enum: [quicknet, marginal_bridge, autometrics, quicknet_sg]
          type: string
        minItems: 1
        title: Selectors
        type: array
        uniqueItems: true
      max_variables: {description: 'For QuickNet, QN-SG and the bridge.', maximum: 50, minimum: 1, title: Max
          Variables, type: integer}
      cv:
        description: It sizes QuickNet and the bridge.
        enum: [kfold, hv_block]
        title: Cv
        type: string
      folds: {description: Folds of that cross-validation., maximum: 50, minimum: 2, title: Folds, type: integer}
      first_level: {description: Of QN-SG's first test. It halves at each step., exclusiveMaximum: 1,
        exclusiveMinimum: 0, title: First Level, type: number}
      autometrics_level: {description: Of the Autometrics-style search's tests., exclusiveMaximum: 1,
        exclusiveMinimum: 0, title: Autometrics Level, type: number}
      autometrics_diagnostics: {description: Whether it tests for misspecification., title: Autometrics
          Diagnostics, type: boolean}
      sg_on_levels:
        description: 'What QN-SG keeps on real series in levels: as tested, or its first choice.'
        enum: [f_tests, first_lag]
        title: Sg On Levels
        type: string
      index_spread:
        anyOf:
        - maxItems: 2
          minItems: 2
          prefixItems:
          - {exclusiveMinimum: 0, type: number}
          - {exclusiveMinimum: 0, type: number}
          type: array
        - {const: auto, type: string}
        - {type: 'null'}
        description: The range of the s.d. of a unit's index. Null or auto is 1.25^k, k up to 20.
        title: Index Spread
      centres:
        anyOf:
        - enum: [range, rows, uncentred, auto]
          type: string
        - {type: 'null'}
        description: Where an index is zero. Null is rows with a pair as index_spread, and else range.
          Auto is uncentred if index_spread is auto too, and else as null.
        title: Centres
      base_year:
        anyOf:
        - {pattern: '^[0-9]{4}$', type: string}
        - {type: 'null'}
        description: With uncentred units, prices average 100 in this year. Null is the last year before
          the first origin, so that no later price sets the scale.
        title: Base Year
      floor: {description: A unit with a smaller s.d. is dropped., exclusiveMaximum: 0.5, minimum: 0,
        title: Floor, type: number}
      bandwidth:
        description: The kernel's. Auto is robust with uncentred units, and else cross_validated.
        enum: [cross_validated, silverman, robust, auto]
        title: Bandwidth
        type: string
      paths: {description: Bootstrap paths; zero iterates without., maximum: 100000, minimum: 0, title: Paths,
        type: integer}
      filtering:
        description: What the filters check in a recursive forecast on differences.
        enum: [whole_change, each_step]
        title: Filtering
        type: string
      linearity_level: {description: 'Of the pre-test, in the table `pretest`.', exclusiveMaximum: 1,
        exclusiveMinimum: 0, title: Linearity Level, type: number}
    required: [selectors, max_variables, cv, folds, first_level, autometrics_level, autometrics_diagnostics,
      sg_on_levels, index_spread, centres, base_year, floor, bandwidth, paths, filtering, linearity_level]
    title: Models
    type: object
  MonteCarlo:
    additionalProperties: false
    description: The simulations of Tables 1 to 9.
    properties:
      horizons:
        description: Steps ahead, in rising order.
        items: {maximum: 60, minimum: 1, type: integer}
        minItems: 1
        title: Horizons
        type: array
        uniqueItems: true
      lags: {description: Candidate lags. The sunspot network needs seven., maximum: 60, minimum: 7, title: Lags,
        type: integer}
      units: {description: Random hidden units in the pool., maximum: 20000, minimum: 1, title: Units,
        type: integer}
      ar_order:
        description: 'The AR''s and the kernel''s lags: all, or as a criterion picks for the AR.'
        enum: [fixed, aic, sic, hq]
        title: Ar Order
        type: string
      version:
        description: Of equations 8 and 9.
        enum: [corrected, printed]
        title: Version
        type: string
      observations: {description: Observations up to the forecast origin., minimum: 50, title: Observations,
        type: integer}
      burn_in: {description: Observations simulated first and discarded., minimum: 0, title: Burn In,
        type: integer}
      replications: {description: Simulated series for each process., minimum: 2, title: Replications,
        type: integer}
    required: [horizons, lags, units, ar_order, version, observations, burn_in, replications]
    title: MonteCarlo
    type: object
  Robustness:
    additionalProperties: false
    description: The robustness run.
    properties:
      seeds: {description: How many other seeds rerun the claims' tables., minimum: 1, title: Seeds, type: integer}
      reading_seeds: {description: How many seeds each other reading runs under., minimum: 1, title: Reading
          Seeds, type: integer}
      placebo_runs: {description: Shuffles of the selectors' names., minimum: 0, title: Placebo Runs,
        type: integer}
      planted_runs: {description: Shuffles in which the bridge is made better., minimum: 0, title: Planted
          Runs, type: integer}
      later_first_origin: {description: The first origin of the later sample., pattern: '^[0-9]{4}-(0[1-9]|1[0-2])$',
        title: Later First Origin, type: string}
      later_last_origin:
        anyOf:
        - {pattern: '^[0-9]{4}-(0[1-9]|1[0-2])$', type: string}
        - {type: 'null'}
        description: Its last; null is as far as data run.
        title: Later Last Origin
      autometrics_levels:
        description: Other levels to run the search at.
        items: {exclusiveMaximum: 1, exclusiveMinimum: 0, type: number}
        title: Autometrics Levels
        type: array
        uniqueItems: true
    required: [seeds, reading_seeds, placebo_runs, planted_runs, later_first_origin, later_last_origin,
      autometrics_levels]
    title: Robustness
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
description: Kock and Teräsvirta (2016).
properties:
  models: {$ref: '#/$defs/Models'}
  monte_carlo: {$ref: '#/$defs/MonteCarlo'}
  countries: {$ref: '#/$defs/Countries'}
  robustness: {$ref: '#/$defs/Robustness'}
required: [models, monte_carlo, countries, robustness]
title: Settings
type: object
