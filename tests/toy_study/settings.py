from pydantic import Field

from macronets.replication.settings import Section


class Settings(Section):
    lags: int = Field(2, ge=1, description="Of both models.")
    bags: int = Field(2, ge=1, description="Resamples that the bagged model averages over.")
    origins: int = Field(10, ge=2, description="The number of last years that are forecast.")
