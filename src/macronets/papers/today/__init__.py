"""Our own study: do networks beat the AR on the price and unemployment series of today?"""
