# Written by `make schemas`.
$schema: https://json-schema.org/draft/2020-12/schema
$defs:
  Arma:
    additionalProperties: false
    description: The linear models.
    properties:
      constant: {description: 'Give them a mean, and so the random walk a drift.', title: Constant, type: boolean}
      largest_order: {description: The search covers every p and q from zero to this., maximum: 10, minimum: 0,
        title: Largest Order, type: integer}
      benchmarks:
        description: Table VI's orders [p, q].
        items:
          maxItems: 2
          minItems: 2
          prefixItems:
          - {maximum: 10, minimum: 0, type: integer}
          - {maximum: 10, minimum: 0, type: integer}
          type: array
        title: Benchmarks
        type: array
        uniqueItems: true
    required: [constant, largest_order, benchmarks]
    title: Arma
    type: object
  Named:
    additionalProperties: false
    description: The [lags, hidden units] that Tables I to V name for one test period, best first.
    properties:
      currency:
        enum: [BP, CD, DM, JY, SF, EU]
        title: Currency
        type: string
      test_days: {minimum: 10, title: Test Days, type: integer}
      feedforward:
        items:
          maxItems: 2
          minItems: 2
          prefixItems:
          - {maximum: 30, minimum: 1, type: integer}
          - {maximum: 20, minimum: 1, type: integer}
          type: array
        title: Feedforward
        type: array
        uniqueItems: true
      recurrent:
        items:
          maxItems: 2
          minItems: 2
          prefixItems:
          - {maximum: 30, minimum: 1, type: integer}
          - {maximum: 20, minimum: 1, type: integer}
          type: array
        title: Recurrent
        type: array
        uniqueItems: true
    required: [currency, test_days, feedforward, recurrent]
    title: Named
    type: object
  Networks:
    additionalProperties: false
    description: The two-step procedure of section 3.3.
    properties:
      lags:
        description: The numbers of lagged changes to try.
        items: {maximum: 30, minimum: 1, type: integer}
        minItems: 1
        title: Lags
        type: array
        uniqueItems: true
      hidden_units:
        description: The numbers of units to try.
        items: {maximum: 20, minimum: 1, type: integer}
        minItems: 1
        title: Hidden Units
        type: array
        uniqueItems: true
      other_lags: {description: The lags of each other currency to add., maximum: 6, minimum: 0, title: Other
          Lags, type: integer}
      selected: {description: How many of each kind go on to least squares., minimum: 1, title: Selected,
        type: integer}
      starts: {description: The random draws of which the best starts the pass., minimum: 1, title: Starts,
        type: integer}
      burn_in: {description: PSC skips this many errors., minimum: 0, title: Burn In, type: integer}
      skip_lags: {description: It skips one more error for each lag., title: Skip Lags, type: boolean}
      common_days: {description: Compute every PSC on the days of the longest lag., title: Common Days,
        type: boolean}
      standardize: {description: Standardise the changes on the estimation sample., title: Standardize,
        type: boolean}
      max_iter:
        anyOf:
        - {minimum: 1, type: integer}
        - {type: 'null'}
        description: The most iterations of least squares.
        title: Max Iter
      tol:
        anyOf:
        - {exclusiveMaximum: 1, minimum: 0, type: number}
        - {type: 'null'}
        description: It stops when a step gains less than this.
        title: Tol
      solver:
        anyOf:
        - enum: [own, minpack]
          type: string
        - {type: 'null'}
        description: The routine for least squares.
        title: Solver
      newton_start:
        anyOf:
        - enum: [inverse, matrix]
          type: string
        - {type: 'null'}
        description: What the appendix's s starts.
        title: Newton Start
    required: [lags, hidden_units, other_lags, selected, starts, burn_in, skip_lags, common_days, standardize,
      max_iter, tol, solver, newton_start]
    title: Networks
    type: object
  Robustness:
    additionalProperties: false
    description: The size of `snakemake robustness`.
    properties:
      seeds: {description: 'For REC(1,2) on the yen and FF(1,2) on the pound.', minimum: 1, title: Seeds,
        type: integer}
      selection_seeds: {description: For the whole procedure on every currency., minimum: 0, title: Selection
          Seeds, type: integer}
      other_seeds:
        anyOf:
        - {minimum: 1, type: integer}
        - {type: 'null'}
        description: 'For each other reading that fits networks. Null: 3, and 1 for a probe.'
        title: Other Seeds
      placebo_runs: {description: The permutations of the placebo., minimum: 0, title: Placebo Runs, type: integer}
      planted_runs: {description: The draws of the planted effect., minimum: 0, title: Planted Runs, type: integer}
      few_iterations: {description: An early stop for least squares., minimum: 1, title: Few Iterations,
        type: integer}
      noon_rates:
        description: The currencies to rerun on noon rates.
        items:
          enum: [BP, CD, DM, JY, SF, EU]
          type: string
        title: Noon Rates
        type: array
        uniqueItems: true
      later_days: {description: The trading days in each later sample., minimum: 300, title: Later Days,
        type: integer}
    required: [seeds, selection_seeds, other_seeds, placebo_runs, planted_runs, few_iterations, noon_rates,
      later_days]
    title: Robustness
    type: object
  Sample:
    additionalProperties: false
    description: The dates of the prices, test days included.
    properties:
      first:
        description: The first day, or auto.
        type: [string, integer, 'null']
      last:
        description: The last day, or auto.
        type: [string, integer, 'null']
      split:
        description: On other series, the last day before any is forecast.
        type: [string, integer, 'null']
      prices:
        description: The source of the prices.
        enum: [verbeek, noon, authors]
        title: Prices
        type: string
      shuffled: {description: Put the changes in a random order., title: Shuffled, type: boolean}
      drop_stale: {description: Leave out the days on which all five prices repeat., title: Drop Stale,
        type: boolean}
      control:
        anyOf:
        - enum: [placebo, planted]
          type: string
        - {type: 'null'}
        description: Put the placebo's changes, or those with a planted effect, in their place.
        title: Control
    required: [first, last, prices, shuffled, drop_stale, control]
    title: Sample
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
description: Kuan and Liu (1995).
properties:
  currencies:
    description: The paper's own codes, names in the catalogue, or files.
    type: array
    items:
      anyOf:
      - {type: string}
      - {$ref: '#/$defs/Listed'}
    minItems: 1
  sample: {$ref: '#/$defs/Sample'}
  test_days:
    description: Each ends with the sample.
    items: {minimum: 10, type: integer}
    minItems: 1
    title: Test Days
    type: array
    uniqueItems: true
  significance: {description: The one-sided level of the claims., exclusiveMaximum: 0.5, exclusiveMinimum: 0,
    title: Significance, type: number}
  fingerprint: {description: Prices pass if their random walk is this near., exclusiveMinimum: 0, title: Fingerprint,
    type: number}
  unchanged:
    description: A zero change's sign.
    enum: [up, down, miss, drop]
    title: Unchanged
    type: string
  networks: {$ref: '#/$defs/Networks'}
  named:
    description: Without one, a row shows our own search's network.
    items: {$ref: '#/$defs/Named'}
    title: Named
    type: array
  arma: {$ref: '#/$defs/Arma'}
  robustness: {$ref: '#/$defs/Robustness'}
required: [currencies, sample, test_days, significance, fingerprint, unchanged, networks, named, arma,
  robustness]
title: Settings
type: object
