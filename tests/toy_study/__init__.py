"""A toy study, made up for the tests: does bagging improve an autoregression of the lynx?"""
