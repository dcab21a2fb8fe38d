"""Tables, their writers, the figure style and the frame of a page."""
