"""`snakemake --logger macronets`. Snakemake finds a plugin by this name, and imports it always."""

from logging import LogRecord

from snakemake_interface_logger_plugins.base import LogHandlerBase


class LogHandler(LogHandlerBase):  # type: ignore[misc]
    """Hands Snakemake's records to the progress display."""

    writes_to_stream = has_filter = has_formatter = needs_rulegraph = True
    writes_to_file = False

    def __post_init__(self) -> None:
        from macronets.pipeline.progress import Display

        self._display = Display(dry_run=self.common_settings.dryrun)

    def emit(self, record: LogRecord) -> None:
        self._display.show(record)

    def close(self) -> None:
        self._display.close()
        super().close()
