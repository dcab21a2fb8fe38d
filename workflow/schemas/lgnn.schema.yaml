# Written by `make schemas`.
$schema: https://json-schema.org/draft/2020-12/schema
$defs:
  BayesianAnn:
    additionalProperties: false
    description: The network under Bayesian regularisation, on lags 1 to `lags`.
    properties:
      lags: {maximum: 20, minimum: 1, title: Lags, type: integer}
      hidden_units: {maximum: 50, minimum: 1, title: Hidden Units, type: integer}
    required: [lags, hidden_units]
    title: BayesianAnn
    type: object
  Examples:
    additionalProperties: false
    description: The simulations of section 4. The figures show the first 1,000 or 3,000 periods.
    properties:
      periods: {description: The length of each path., minimum: 200, title: Periods, type: integer}
      paths: {minimum: 1, title: Paths, type: integer}
      diverges_above: {description: 'Late extremes over early ones, to diverge.', exclusiveMinimum: 1,
        title: Diverges Above, type: number}
    required: [periods, paths, diverges_above]
    title: Examples
    type: object
  Lynx:
    additionalProperties: false
    description: The fit of section 7.1.
    properties:
      first:
        description: ''
        type: [string, integer, 'null']
      last:
        description: ''
        type: [string, integer, 'null']
      candidate_lags: {description: Every subset of these lags is tried., maximum: 14, minimum: 1, title: Candidate
          Lags, type: integer}
      pairs: {description: The number of pairs that the paper reports., maximum: 10, minimum: 1, title: Pairs,
        type: integer}
    required: [first, last, candidate_lags, pairs]
    title: Lynx
    type: object
  Ncstar:
    additionalProperties: false
    description: The neuro-coefficient smooth transition autoregression.
    properties:
      max_units: {description: The BIC chooses up to this many units., maximum: 8, minimum: 0, title: Max
          Units, type: integer}
      search:
        anyOf:
        - {$ref: '#/$defs/Search'}
        - {type: 'null'}
        description: Null is the L2GNN's, with its slope_range per sd, or else 0.1 to 5.
    required: [max_units, search]
    title: Ncstar
    type: object
  Network:
    additionalProperties: false
    description: The estimation of the L2GNN.
    properties:
      n_directions: {description: 'K, the random directions for each new pair.', minimum: 1, title: N
          Directions, type: integer}
      n_slopes: {description: 'N, the starting slopes in each direction.', minimum: 1, title: N Slopes,
        type: integer}
      rows_per_term: {description: A pair's fewest rows for each coefficient., minimum: 0, title: Rows
          Per Term, type: number}
      max_iter: {description: The most rounds of the optimiser., minimum: 1, title: Max Iter, type: integer}
      tol: {description: A round that gains less than this share is last., exclusiveMaximum: 1, minimum: 0,
        title: Tol, type: number}
      even_slopes:
        description: The ends of a grid of starting slopes in even steps, in the data's units. It is used
          unless slope_range or slope_units is set.
        items: {exclusiveMinimum: 0, type: number}
        maxItems: 2
        minItems: 2
        title: Even Slopes
        type: array
      slope_range:
        anyOf:
        - items: {exclusiveMinimum: 0, type: number}
          maxItems: 2
          minItems: 2
          type: array
        - {type: 'null'}
        description: The ends of a grid that is even in logarithms, to use instead. If only slope_units
          is set, they are 0.1 and 5.
        title: Slope Range
      slope_units:
        anyOf:
        - enum: [sd, data]
          type: string
        - {type: 'null'}
        description: That grid is per sd of the projection, or raw. If only slope_range is set, it is
          per sd.
        title: Slope Units
      global_term: {description: Add the global linear term of eq. 14., title: Global Term, type: boolean}
      optimiser:
        enum: [alternating, alternating_scaled, projection]
        title: Optimiser
        type: string
      start_edges:
        enum: [terciles, random]
        title: Start Edges
        type: string
      n_starts: {description: The searches from which each new pair is estimated., minimum: 1, title: N
          Starts, type: integer}
      n_paths: {description: The networks of each size that growth goes on from., minimum: 1, title: N
          Paths, type: integer}
      max_pairs: {description: Growth by BIC stops here at the latest., maximum: 10, minimum: 1, title: Max
          Pairs, type: integer}
    required: [n_directions, n_slopes, rows_per_term, max_iter, tol, even_slopes, slope_range, slope_units,
      global_term, optimiser, start_edges, n_starts, n_paths, max_pairs]
    title: Network
    type: object
  Rivals:
    additionalProperties: false
    description: The other models of Table 1. The autoregression has no settings.
    properties:
      bayesian_ann: {$ref: '#/$defs/BayesianAnn'}
      setar_tong: {$ref: '#/$defs/SetarTong'}
      setar_chen: {$ref: '#/$defs/SetarChen'}
      snn: {$ref: '#/$defs/Snn'}
      ncstar: {$ref: '#/$defs/Ncstar'}
    required: [bayesian_ann, setar_tong, setar_chen, snn, ncstar]
    title: Rivals
    type: object
  Robustness:
    additionalProperties: false
    description: The robustness run.
    properties:
      seeds: {description: The seeds of the main reading., minimum: 1, title: Seeds, type: integer}
      variant_seeds: {description: The seeds of each other reading., minimum: 1, title: Variant Seeds,
        type: integer}
      searches: {description: One reading splits the K directions this many ways., minimum: 1, title: Searches,
        type: integer}
      slope_range:
        description: Another starts from these slopes.
        items: {exclusiveMinimum: 0, type: number}
        maxItems: 2
        minItems: 2
        title: Slope Range
        type: array
      placebo_runs: {description: The shuffles of the forecasts among the models., minimum: 0, title: Placebo
          Runs, type: integer}
      planted_runs: {description: The series that are simulated from an L2GNN., minimum: 0, title: Planted
          Runs, type: integer}
    required: [seeds, variant_seeds, searches, slope_range, placebo_runs, planted_runs]
    title: Robustness
    type: object
  Search:
    additionalProperties: false
    description: The starting values (section 5.6) and the limits of the optimiser.
    properties:
      n_directions: {description: 'K, the random directions for each new pair.', minimum: 1, title: N
          Directions, type: integer}
      n_slopes: {description: 'N, the starting slopes in each direction.', minimum: 1, title: N Slopes,
        type: integer}
      rows_per_term: {description: A pair's fewest rows for each coefficient., minimum: 0, title: Rows
          Per Term, type: number}
      max_iter: {description: The most rounds of the optimiser., minimum: 1, title: Max Iter, type: integer}
      tol: {description: A round that gains less than this share is last., exclusiveMaximum: 1, minimum: 0,
        title: Tol, type: number}
      slope_range:
        description: The lowest and the highest starting slope, per sd.
        items: {exclusiveMinimum: 0, type: number}
        maxItems: 2
        minItems: 2
        title: Slope Range
        type: array
    required: [n_directions, n_slopes, rows_per_term, max_iter, tol, slope_range]
    title: Search
    type: object
  SetarChen:
    additionalProperties: false
    description: The threshold model whose threshold variable is chosen from the data.
    properties:
      variables:
        description: Single lags, or also the sums, differences and products of two.
        enum: [lags, pairs]
        title: Variables
        type: string
      trim: {description: The least share of the years in a regime., exclusiveMaximum: 0.5, minimum: 0,
        title: Trim, type: number}
      criterion:
        enum: [aic, bic, hq]
        title: Criterion
        type: string
    required: [variables, trim, criterion]
    title: SetarChen
    type: object
  SetarTong:
    additionalProperties: false
    description: Tong's threshold model, whose coefficients are estimated again.
    properties:
      delay: {description: The lag that is the threshold variable., maximum: 20, minimum: 1, title: Delay,
        type: integer}
      threshold: {description: 'The top of the low regime, transformed.', exclusiveMinimum: 0, title: Threshold,
        type: number}
      orders:
        description: The lags of the low and of the high regime.
        items: {maximum: 20, minimum: 0, type: integer}
        maxItems: 2
        minItems: 2
        title: Orders
        type: array
    required: [delay, threshold, orders]
    title: SetarTong
    type: object
  Snn:
    additionalProperties: false
    description: The stochastic network.
    properties:
      max_units: {description: The BIC chooses up to this many units., maximum: 8, minimum: 0, title: Max
          Units, type: integer}
      n_starts: {description: The starts for each new unit., minimum: 1, title: N Starts, type: integer}
      max_iter: {description: The most EM steps., minimum: 1, title: Max Iter, type: integer}
    required: [max_units, n_starts, max_iter]
    title: Snn
    type: object
  Sunspots:
    additionalProperties: false
    description: The forecasts of section 7.2.
    properties:
      first:
        description: ''
        type: [string, integer, 'null']
      last:
        description: ''
        type: [string, integer, 'null']
      candidate_lags: {description: Every subset of these lags is tried., maximum: 14, minimum: 1, title: Candidate
          Lags, type: integer}
      pairs: {description: The number of pairs that the paper reports., maximum: 10, minimum: 1, title: Pairs,
        type: integer}
      estimation_last:
        description: The last year on which models are estimated.
        type: [string, integer, 'null']
      added_lags:
        description: Lags added to those that the BIC selects.
        items: {maximum: 20, minimum: 1, type: integer}
        title: Added Lags
        type: array
        uniqueItems: true
      simulated: {description: Replace the series by a path of a known L2GNN., title: Simulated, type: boolean}
    required: [first, last, candidate_lags, pairs, estimation_last, added_lags, simulated]
    title: Sunspots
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
description: Suárez-Fariñas, Pedreira and Medeiros (2004).
properties:
  degree: {description: Of the polynomial that selects the lags (6.1)., maximum: 4, minimum: 1, title: Degree,
    type: integer}
  network: {$ref: '#/$defs/Network'}
  lynx: {$ref: '#/$defs/Lynx'}
  sunspots: {$ref: '#/$defs/Sunspots'}
  rivals: {$ref: '#/$defs/Rivals'}
  examples: {$ref: '#/$defs/Examples'}
  corrected_sd: {description: Correct the lynx residual sd for degrees of freedom., title: Corrected Sd,
    type: boolean}
  later_years: {description: Compare the forecasts after sunspots.last instead., title: Later Years, type: boolean}
  details: {description: Also report the lag sets and the parameter estimates., title: Details, type: boolean}
  robustness: {$ref: '#/$defs/Robustness'}
  transform:
    default: auto
    description: Of the listed series. Auto tests the estimation sample for a trend.
    enum: [auto, levels, log, difference, log_difference]
    title: Transform
    type: string
  series:
    description: The paper's own codes, names in the catalogue, or files.
    type: [array, 'null']
    items:
      anyOf:
      - {type: string}
      - {$ref: '#/$defs/Listed'}
    minItems: 1
required: [degree, network, lynx, sunspots, rivals, examples, corrected_sd, later_years, details, robustness]
title: Settings
type: object
