# Written by `make schemas`.
$schema: https://json-schema.org/draft/2020-12/schema
$defs:
  Exploded:
    additionalProperties: false
    description: Two exploded ratios match, unless tolerances in powers of ten are given.
    properties:
      above: {description: A ratio above this has exploded., minimum: 0, title: Above, type: number}
      match:
        anyOf:
        - {minimum: 0, type: number}
        - {type: 'null'}
        title: Match
      close:
        anyOf:
        - {minimum: 0, type: number}
        - {type: 'null'}
        title: Close
    required: [above, match, close]
    title: Exploded
    type: object
  MonteCarlo:
    additionalProperties: false
    description: In standard errors of the difference between two simulations.
    properties:
      match: {minimum: 0, title: Match, type: number}
      close: {minimum: 0, title: Close, type: number}
      largest_error: {description: An error counts as at most this share., minimum: 0, title: Largest
          Error, type: number}
    required: [match, close, largest_error]
    title: MonteCarlo
    type: object
  Thresholds:
    additionalProperties: false
    description: The shares of the seeds that decide a claim's standing.
    properties:
      most: {description: It holds under a reading above this share., exclusiveMaximum: 1, exclusiveMinimum: 0,
        title: Most, type: number}
      chance: {description: From this share on it holds by chance., exclusiveMaximum: 1, exclusiveMinimum: 0,
        title: Chance, type: number}
      shuffles: {description: Draws of the control on shuffled published values., minimum: 1, title: Shuffles,
        type: integer}
    required: [most, chance, shuffles]
    title: Thresholds
    type: object
  Tolerance:
    additionalProperties: false
    description: The largest differences that count as a match and as close.
    properties:
      match: {minimum: 0, title: Match, type: number}
      close: {minimum: 0, title: Close, type: number}
    required: [match, close]
    title: Tolerance
    type: object
  Tolerances:
    additionalProperties: false
    description: How near a reproduced value must be to the published one.
    properties:
      absolute:
        additionalProperties: {$ref: '#/$defs/Tolerance'}
        propertyNames:
          enum: [order, size, statistic, share, percent, r_squared, p_value]
        title: Absolute
        type: object
      relative:
        additionalProperties: {$ref: '#/$defs/Tolerance'}
        propertyNames:
          enum: [level, ratio, scaled]
        title: Relative
        type: object
      significance: {description: The level at which p-values must agree., exclusiveMaximum: 1, exclusiveMinimum: 0,
        title: Significance, type: number}
      monte_carlo: {$ref: '#/$defs/MonteCarlo'}
      exploded: {$ref: '#/$defs/Exploded'}
    required: [absolute, relative, significance, monte_carlo, exploded]
    title: Tolerances
    type: object
additionalProperties: false
description: The workflow's settings. Each study's section has its own schema in this folder.
properties:
  papers:
    description: The studies that the run covers.
    items: {type: string}
    minItems: 1
    title: Papers
    type: array
    uniqueItems: true
  further_studies:
    anyOf:
    - items: {type: string}
      type: array
      uniqueItems: true
    - {type: 'null'}
    description: Studies that only robustness runs. Null is ours, in a run of all five papers.
    title: Further Studies
  seed: {description: 'The master seed, from which every fit''s own is derived.', minimum: 0, title: Seed,
    type: integer}
  results_dir: {description: The folder for all outputs. Snakemake would read braces in it as wildcards.,
    pattern: '^[^{}]+$', title: Results Dir, type: string}
  data_dir:
    anyOf:
    - {type: string}
    - {type: 'null'}
    description: A folder of <series>.csv files, which come before all other sources.
    title: Data Dir
  cache_dir:
    anyOf:
    - {type: string}
    - {type: 'null'}
    description: Where downloads are kept; null is the user's cache folder.
    title: Cache Dir
  offline: {description: 'Open no connection, as with MACRONETS_OFFLINE=1.', title: Offline, type: boolean}
  require_all_data: {description: Stop if a series is unavailable., title: Require All Data, type: boolean}
  quick: {description: 'Mark every table, figure and page as a small-scale run''s.', title: Quick, type: boolean}
  models:
    additionalProperties: {type: string}
    description: 'Your regressors or forecasters for each paper''s race, as NAME: module:Class.'
    title: Models
    type: object
  selectors:
    additionalProperties: {type: string}
    description: Your selectors for Kock and Teräsvirta, likewise.
    title: Selectors
    type: object
  dates_as_given: {default: false, description: 'In a quick run on other series, also keep a date that
      is quick.yaml''s own.', title: Dates As Given, type: boolean}
  same_series:
    description: Series whose files in data_dir count as the papers' own, whatever they hold.
    items: {type: string}
    title: Same Series
    type: array
    uniqueItems: true
  scorecard: {$ref: '#/$defs/Tolerances'}
  standing: {$ref: '#/$defs/Thresholds'}
  chen_racine_swanson: {$ref: chen_racine_swanson.schema.yaml}
  kuan_liu: {$ref: kuan_liu.schema.yaml}
  kock_terasvirta: {$ref: kock_terasvirta.schema.yaml}
  lgnn: {$ref: lgnn.schema.yaml}
  mcnelis_mcadam: {$ref: mcnelis_mcadam.schema.yaml}
  today: {$ref: today.schema.yaml}
required: [papers, further_studies, seed, results_dir, data_dir, cache_dir, offline, require_all_data,
  quick, scorecard, standing]
title: Options
type: object
