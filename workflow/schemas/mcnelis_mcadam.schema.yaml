# Written by `make schemas`.
$schema: https://json-schema.org/draft/2020-12/schema
$defs:
  Choice:
    additionalProperties: false
    properties:
      name: {minLength: 1, title: Name, type: string}
      thick: {additionalProperties: true, description: The keys of `thick` that change., title: Thick,
        type: object}
      ground:
        default: ours
        enum: [text, ours]
        title: Ground
        type: string
    required: [name, thick]
    title: Choice
    type: object
  Diagnostics:
    additionalProperties: false
    description: The tests on the linear model's residuals.
    properties:
      lags: {description: Autocorrelations in Ljung-Box and McLeod-Li., minimum: 1, title: Lags, type: integer}
      bds_dimension: {maximum: 10, minimum: 2, title: Bds Dimension, type: integer}
      bds_distance: {description: In standard deviations., exclusiveMinimum: 0, title: Bds Distance, type: number}
      random_units: {description: Logistic units in each Lee-White-Granger test., minimum: 1, title: Random
          Units, type: integer}
      random_draws: {description: The number of Lee-White-Granger tests., minimum: 0, title: Random Draws,
        type: integer}
    required: [lags, bds_dimension, bds_distance, random_units, random_draws]
    title: Diagnostics
    type: object
  Disagreement:
    additionalProperties: false
    properties:
      split: {description: Figures 4 and 5 start after this or an earlier split., pattern: '^[0-9]{4}-(0[1-9]|1[0-2])$',
        title: Split, type: string}
      episodes:
        additionalProperties:
          items:
            maxItems: 2
            minItems: 2
            prefixItems:
            - {pattern: '^[0-9]{4}-(0[1-9]|1[0-2])$', type: string}
            - {pattern: '^[0-9]{4}-(0[1-9]|1[0-2])$', type: string}
            type: array
          type: array
        propertyNames:
          enum: [usa, germany]
        title: Episodes
        type: object
    required: [split, episodes]
    title: Disagreement
    type: object
  Lags:
    additionalProperties: false
    properties:
      inflation: {maximum: 36, minimum: 1, title: Inflation, type: integer}
      unemployment: {maximum: 36, minimum: 1, title: Unemployment, type: integer}
    required: [inflation, unemployment]
    title: Lags
    type: object
  Later:
    additionalProperties: false
    properties:
      end:
        anyOf:
        - {pattern: '^[0-9]{4}-(0[1-9]|1[0-2])$', type: string}
        - {type: 'null'}
        description: The last month, or null for all there are.
        title: End
      every: {description: The thick model forecasts one month in so many., minimum: 1, title: Every,
        type: integer}
      one_month:
        items: {pattern: ^(usa/cpi|usa/ppi|euro_area/cpi|euro_area/ppi|germany/cpi|germany/ppi|france/cpi|france/ppi|spain/cpi|spain/ppi|italy/cpi|italy/ppi|japan/cpi|japan/ppi|usa/food|usa/energy|usa/services|euro_area/food|euro_area/energy|euro_area/services)$,
          type: string}
        title: One Month
        type: array
        uniqueItems: true
      twelve_months:
        items: {pattern: ^(usa/cpi|usa/ppi|euro_area/cpi|euro_area/ppi|germany/cpi|germany/ppi|france/cpi|france/ppi|spain/cpi|spain/ppi|italy/cpi|italy/ppi|japan/cpi|japan/ppi|usa/food|usa/energy|usa/services|euro_area/food|euro_area/energy|euro_area/services)$,
          type: string}
        title: Twelve Months
        type: array
        uniqueItems: true
    required: [end, every, one_month, twelve_months]
    title: Later
    type: object
  Robustness:
    additionalProperties: false
    properties:
      seeds: {description: Seeds of the main reading., minimum: 0, title: Seeds, type: integer}
      seed_indices:
        anyOf:
        - items: {pattern: ^(usa/cpi|usa/ppi|euro_area/cpi|euro_area/ppi|germany/cpi|germany/ppi|france/cpi|france/ppi|spain/cpi|spain/ppi|italy/cpi|italy/ppi|japan/cpi|japan/ppi|usa/food|usa/energy|usa/services|euro_area/food|euro_area/energy|euro_area/services)$,
            type: string}
          type: array
          uniqueItems: true
        - {type: 'null'}
        description: Those that they rerun; null for all.
        title: Seed Indices
      other_seeds: {description: Seeds of each other reading., minimum: 1, title: Other Seeds, type: integer}
      reading_indices:
        anyOf:
        - items: {pattern: ^(usa/cpi|usa/ppi|euro_area/cpi|euro_area/ppi|germany/cpi|germany/ppi|france/cpi|france/ppi|spain/cpi|spain/ppi|italy/cpi|italy/ppi|japan/cpi|japan/ppi|usa/food|usa/energy|usa/services|euro_area/food|euro_area/energy|euro_area/services)$,
            type: string}
          type: array
          uniqueItems: true
        - {type: 'null'}
        description: Those on which its networks run; null for all.
        title: Reading Indices
      every: {description: Its networks forecast one month in so many., minimum: 1, title: Every, type: integer}
      later: {$ref: '#/$defs/Later', description: The indices that are forecast past the paper's sample.}
      choices_index: {description: The index on which the choices are tried., pattern: ^(usa/cpi|usa/ppi|euro_area/cpi|euro_area/ppi|germany/cpi|germany/ppi|france/cpi|france/ppi|spain/cpi|spain/ppi|italy/cpi|italy/ppi|japan/cpi|japan/ppi|usa/food|usa/energy|usa/services|euro_area/food|euro_area/energy|euro_area/services)$,
        title: Choices Index, type: string}
      choices:
        description: Other settings of the thick model.
        items: {$ref: '#/$defs/Choice'}
        title: Choices
        type: array
      seed_draws: {description: The most bootstrap resamples in a further seed., minimum: 0, title: Seed
          Draws, type: integer}
      placebo_runs: {description: Runs of each placebo., minimum: 0, title: Placebo Runs, type: integer}
      planted_runs: {description: Runs with each planted threshold., minimum: 0, title: Planted Runs,
        type: integer}
    required: [seeds, seed_indices, other_seeds, reading_indices, every, later, choices_index, choices,
      seed_draws, placebo_runs, planted_runs]
    title: Robustness
    type: object
  Sample:
    additionalProperties: false
    description: The months used, dated by the target.
    properties:
      start:
        description: The first target of estimation. Its lags may be older.
        type: [string, integer, 'null']
      split:
        description: The month before the first one forecast.
        type: [string, integer, 'null']
      end:
        description: The last month forecast, or null for all there are.
        type: [string, integer, 'null']
    required: [start, split, end]
    title: Sample
    type: object
  Thick:
    additionalProperties: false
    description: 'The arguments of ThickModel.


      With none of scalings, choose_scaling, residuals and max_iter set, the networks take the best

      scaling and 100 steps. With any of them set, the others have the defaults shown.'
    properties:
      networks: {minimum: 1, title: Networks, type: integer}
      units:
        items: {maximum: 20, minimum: 1, type: integer}
        minItems: 1
        title: Units
        type: array
      scalings:
        default: [linear, petersohn, dayhoff_deleo]
        items:
          enum: [linear, petersohn, dayhoff_deleo]
          type: string
        minItems: 1
        title: Scalings
        type: array
      choose_scaling: {default: false, description: All take the scaling that fits best in sample., title: Choose
          Scaling, type: boolean}
      residuals: {default: true, description: The networks fit the linear model's residuals., title: Residuals,
        type: boolean}
      trim: {description: The share of members dropped at each end., exclusiveMaximum: 0.5, minimum: 0,
        title: Trim, type: number}
      petersohn_bounds:
        maxItems: 2
        minItems: 2
        prefixItems:
        - {exclusiveMaximum: 1, exclusiveMinimum: 0, type: number}
        - {exclusiveMaximum: 1, exclusiveMinimum: 0, type: number}
        title: Petersohn Bounds
        type: array
      population: {description: Candidates in the genetic search., minimum: 2, multipleOf: 2, title: Population,
        type: integer}
      generations: {minimum: 0, title: Generations, type: integer}
      crossover: {description: The chance that two parents are crossed., maximum: 1, minimum: 0, title: Crossover,
        type: number}
      max_iter: {default: 3, description: The most BFGS steps., minimum: 0, title: Max Iter, type: integer}
      tol: {description: BFGS stops after five relative falls below this., maximum: 1, minimum: 0, title: Tol,
        type: number}
    required: [networks, units, trim, petersohn_bounds, population, generations, crossover, tol]
    title: Thick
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
description: McNelis and McAdam (2005), thick models of inflation.
properties:
  indices:
    description: The paper's own codes, names in the catalogue, or files.
    type: array
    items:
      anyOf:
      - {type: string}
      - {$ref: '#/$defs/Listed'}
    minItems: 1
  us_cpi: {pattern: '^[a-z][a-z0-9_]*$', title: Us Cpi, type: string}
  us_food: {pattern: '^[a-z][a-z0-9_]*$', title: Us Food, type: string}
  us_energy: {pattern: '^[a-z][a-z0-9_]*$', title: Us Energy, type: string}
  adjust_seasons: {description: Remove monthly means from non-US inflation., title: Adjust Seasons, type: boolean}
  samples:
    additionalProperties: {$ref: '#/$defs/Sample'}
    minProperties: 2
    propertyNames:
      enum: [usa, others]
    title: Samples
    type: object
  window:
    description: A rolling window is as long as the sample from its start to its split.
    enum: [expanding, rolling]
    title: Window
    type: string
  least_rows: {description: A late series waits for this many complete rows., minimum: 20, title: Least
      Rows, type: integer}
  least_forecasts: {description: 'Below this share, a sample moves.', maximum: 1, minimum: 0, title: Least
      Forecasts, type: number}
  equation:
    description: The `form` of PhillipsCurve.
    enum: [changes, levels]
    title: Equation
    type: string
  horizons:
    description: Table III has the first.
    items:
      enum: [1, 12]
      type: integer
    minItems: 1
    title: Horizons
    type: array
    uniqueItems: true
  max_lags: {$ref: '#/$defs/Lags', description: The most that Hannan-Quinn may choose.}
  lags_first: {description: It chooses before footnote 9's terms are added., title: Lags First, type: boolean}
  fixed_lags:
    description: Lags to take in place of its choice.
    patternProperties:
      ? ^(usa/cpi|usa/ppi|euro_area/cpi|euro_area/ppi|germany/cpi|germany/ppi|france/cpi|france/ppi|spain/cpi|spain/ppi|italy/cpi|italy/ppi|japan/cpi|japan/ppi|usa/food|usa/energy|usa/services|euro_area/food|euro_area/energy|euro_area/services)$
      : {$ref: '#/$defs/Lags'}
    title: Fixed Lags
    type: object
  thick: {$ref: '#/$defs/Thick'}
  every: {description: The thick model forecasts one month in so many., minimum: 1, title: Every, type: integer}
  bootstrap_draws: {description: Resamples in the 0.632 bootstrap., minimum: 0, title: Bootstrap Draws,
    type: integer}
  diagnostics: {$ref: '#/$defs/Diagnostics'}
  keep_regressors: {description: In the Lee-White-Granger test of Table III., title: Keep Regressors,
    type: boolean}
  white_noise: {description: Simulated series., minimum: 0, title: White Noise, type: integer}
  summary:
    description: The span of Table I and Figures 1 and 2.
    maxItems: 2
    minItems: 2
    prefixItems:
    - {pattern: '^[0-9]{4}-(0[1-9]|1[0-2])$', type: string}
    - {pattern: '^[0-9]{4}-(0[1-9]|1[0-2])$', type: string}
    title: Summary
    type: array
  disagreement: {$ref: '#/$defs/Disagreement'}
  dm_weights:
    description: The weights of the autocovariances in the Diebold-Mariano tests.
    enum: [flat, bartlett]
    title: Dm Weights
    type: string
  planted:
    anyOf:
    - {exclusiveMaximum: 1, exclusiveMinimum: 0, type: number}
    - {type: 'null'}
    description: Doctor the targets with a threshold that gives the true model this share of the linear
      model's RMSE. It is null for the real data.
    title: Planted
  planted_shape:
    description: Where unemployment rises, the target jumps, or climbs with that rise.
    enum: [jump, kink]
    title: Planted Shape
    type: string
  level: {description: The p-value below which a gain is significant., exclusiveMaximum: 1, exclusiveMinimum: 0,
    title: Level, type: number}
  competitive: {description: The largest competitive ratio of RMSEs., minimum: 1, title: Competitive,
    type: number}
  robustness: {$ref: '#/$defs/Robustness'}
required: [indices, us_cpi, us_food, us_energy, adjust_seasons, samples, window, least_rows, least_forecasts,
  equation, horizons, max_lags, lags_first, fixed_lags, thick, every, bootstrap_draws, diagnostics, keep_regressors,
  white_noise, summary, disagreement, dm_weights, planted, planted_shape, level, competitive, robustness]
title: Settings
type: object
