from macronets.exhibits.style import subplots
from toy_study.scores import errors


def figures(results):
    figure, axes = subplots()
    axes.plot(errors(results))
    return {"errors": figure}
