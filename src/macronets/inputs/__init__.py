"""A user's series and predictors, from any container to the one form that is forecast."""
