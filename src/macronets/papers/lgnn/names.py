"""The models of Table 1 in words, for readers who do not know the paper's abbreviations."""

# As each stands inside a sentence.
IN_WORDS = {
    "l2gnn": "the local-global network",
    "l2gnn_bic": "the local-global network, size from the data",
    "bayesian_ann": "the Bayesian neural network",
    "setar_tong": "Tong's threshold model",
    "setar_chen": "Chen's threshold model",
    # The same two where the data choose all of the form.
    "setar_lag": "the threshold model on one lag",
    "setar_pair": "the threshold model on up to two lags",
    "ar": "the linear autoregression",
    "snn": "the stochastic neural network",
    "ncstar": "the smooth-transition network",
}
MEASURES = {"rmse": "root mean squared error", "mae": "mean absolute error"}

ABBREVIATIONS = (
    "L²GNN is the paper's linear local-global neural network. Its rivals are a neural network "
    "under Bayesian regularisation (ANN), two threshold autoregressions (SETAR), a linear "
    "autoregression (AR), a stochastic neural network (SNN) and a smooth-transition network "
    "(NCSTAR)."
)
ERROR_ABBREVIATIONS = "RMSE is the root mean squared error, and MAE the mean absolute error."


def heading(model: str) -> str:
    """The model's name for a row, a panel or a legend."""
    name = IN_WORDS[model].removeprefix("the ")
    return name[0].upper() + name[1:]
