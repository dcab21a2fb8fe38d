# Written by `make schemas`.
$schema: https://json-schema.org/draft/2020-12/schema
$defs:
  Choice:
    additionalProperties: false
    description: Other settings of the thick model.
    properties:
      name: {minLength: 1, title: Name, type: string}
      thick: {additionalProperties: true, description: The keys of `thick` that change., title: Thick,
        type: object}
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
      random_draws: {description: The number of Lee-White-Granger tests., minimum: 1, title: Random Draws,
        type: integer}
    required: [lags, bds_dimension, bds_distance, random_units, random_draws]
    title: Diagnostics
    type: object
  Disagreement:
    additionalProperties: false
    description: Figures 4 and 5.
    properties:
      split: {description: The figures start after this or an earlier sample split., pattern: '^[0-9]{4}-(0[1-9]|1[0-2])$',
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
        description: Times of change.
        propertyNames:
          enum: [usa, germany]
        title: Episodes
        type: object
    required: [split, episodes]
    title: Disagreement
    type: object
  Lags:
    additionalProperties: false
    description: Lags of inflation, and of the change in unemployment.
    properties:
      inflation: {maximum: 36, minimum: 1, title: Inflation, type: integer}
      unemployment: {maximum: 36, minimum: 1, title: Unemployment, type: integer}
    required: [inflation, unemployment]
    title: Lags
    type: object
  Later:
    additionalProperties: false
    description: The indices that are forecast past the paper's sample, at each horizon.
    properties:
      end:
        anyOf:
        - {pattern: '^[0-9]{4}-(0[1-9]|1[0-2])$', type: string}
        - {type: 'null'}
        description: The last month, or null for all there are.
        title: End
      one_month:
        items:
          enum: [usa/cpi, usa/ppi, euro_area/cpi, euro_area/ppi, germany/cpi, germany/ppi, france/cpi,
            france/ppi, spain/cpi, spain/ppi, italy/cpi, italy/ppi, japan/cpi, japan/ppi, usa/food, usa/energy,
            usa/services, euro_area/food, euro_area/energy, euro_area/services]
          type: string
        title: One Month
        type: array
        uniqueItems: true
      twelve_months:
        items:
          enum: [usa/cpi, usa/ppi, euro_area/cpi, euro_area/ppi, germany/cpi, germany/ppi, france/cpi,
            france/ppi, spain/cpi, spain/ppi, italy/cpi, italy/ppi, japan/cpi, japan/ppi, usa/food, usa/energy,
            usa/services, euro_area/food, euro_area/energy, euro_area/services]
          type: string
        title: Twelve Months
        type: array
        uniqueItems: true
    required: [end, one_month, twelve_months]
    title: Later
    type: object
  Robustness:
    additionalProperties: false
    description: The scale of the target `robustness`.
    properties:
      seeds: {description: Seeds of the main reading., minimum: 0, title: Seeds, type: integer}
      seed_indices:
        description: The indices that each seed reruns.
        items:
          enum: [usa/cpi, usa/ppi, euro_area/cpi, euro_area/ppi, germany/cpi, germany/ppi, france/cpi,
            france/ppi, spain/cpi, spain/ppi, italy/cpi, italy/ppi, japan/cpi, japan/ppi, usa/food, usa/energy,
            usa/services, euro_area/food, euro_area/energy, euro_area/services]
          type: string
        title: Seed Indices
        type: array
        uniqueItems: true
      later: {$ref: '#/$defs/Later'}
      choices_index:
        description: The index on which the choices are tried.
        enum: [usa/cpi, usa/ppi, euro_area/cpi, euro_area/ppi, germany/cpi, germany/ppi, france/cpi, france/ppi,
          spain/cpi, spain/ppi, italy/cpi, italy/ppi, japan/cpi, japan/ppi, usa/food, usa/energy, usa/services,
          euro_area/food, euro_area/energy, euro_area/services]
        title: Choices Index
        type: string
      choices:
        items: {$ref: '#/$defs/Choice'}
        title: Choices
        type: array
    required: [seeds, seed_indices, later, choices_index, choices]
    title: Robustness
    type: object
  Sample:
    additionalProperties: false
    description: The months used, dated by the target.
    properties:
      start: {description: The first target of estimation. Its lags may be older., pattern: '^[0-9]{4}-(0[1-9]|1[0-2])$',
        title: Start, type: string}
      split: {description: The month before the first one forecast., pattern: '^[0-9]{4}-(0[1-9]|1[0-2])$',
        title: Split, type: string}
      end:
        anyOf:
        - {pattern: '^[0-9]{4}-(0[1-9]|1[0-2])$', type: string}
        - {type: 'null'}
        description: The last month forecast, or null for all there are.
        title: End
    required: [start, split, end]
    title: Sample
    type: object
  Thick:
    additionalProperties: false
    description: The arguments of ThickModel.
    properties:
      networks: {description: The number of members., minimum: 1, title: Networks, type: integer}
      units:
        items: {maximum: 20, minimum: 1, type: integer}
        minItems: 1
        title: Units
        type: array
      scalings:
        items:
          enum: [linear, petersohn, dayhoff_deleo]
          type: string
        minItems: 1
        title: Scalings
        type: array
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
      max_iter: {description: The most BFGS steps., minimum: 0, title: Max Iter, type: integer}
      tol: {description: BFGS stops after five relative falls below this., maximum: 1, minimum: 0, title: Tol,
        type: number}
    required: [networks, units, scalings, trim, petersohn_bounds, population, generations, crossover,
      max_iter, tol]
    title: Thick
    type: object
additionalProperties: false
description: McNelis and McAdam (2005), thick models of inflation.
properties:
  indices:
    description: The columns of Tables III and IV.
    items:
      enum: [usa/cpi, usa/ppi, euro_area/cpi, euro_area/ppi, germany/cpi, germany/ppi, france/cpi, france/ppi,
        spain/cpi, spain/ppi, italy/cpi, italy/ppi, japan/cpi, japan/ppi, usa/food, usa/energy, usa/services,
        euro_area/food, euro_area/energy, euro_area/services]
      type: string
    minItems: 1
    title: Indices
    type: array
    uniqueItems: true
  samples:
    additionalProperties: {$ref: '#/$defs/Sample'}
    minProperties: 2
    propertyNames:
      enum: [usa, others]
    title: Samples
    type: object
  least_rows: {description: A late series waits for this many complete rows., minimum: 20, title: Least
      Rows, type: integer}
  max_lags: {$ref: '#/$defs/Lags', description: The most that Hannan-Quinn may choose.}
  thick: {$ref: '#/$defs/Thick'}
  bootstrap_draws: {description: Resamples in the 0.632 bootstrap., minimum: 1, title: Bootstrap Draws,
    type: integer}
  diagnostics: {$ref: '#/$defs/Diagnostics'}
  summary:
    description: The months of Table I and of Figures 1 and 2.
    maxItems: 2
    minItems: 2
    prefixItems:
    - {pattern: '^[0-9]{4}-(0[1-9]|1[0-2])$', type: string}
    - {pattern: '^[0-9]{4}-(0[1-9]|1[0-2])$', type: string}
    title: Summary
    type: array
  disagreement: {$ref: '#/$defs/Disagreement'}
  robustness: {$ref: '#/$defs/Robustness'}
required: [indices, samples, least_rows, max_lags, thick, bootstrap_draws, diagnostics, summary, disagreement,
  robustness]
title: Settings
type: object
