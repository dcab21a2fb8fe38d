"""What models do to a series before they fit it: seasons, shocks, scale and predictors."""
