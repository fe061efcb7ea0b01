from datetime import timedelta

from django.db import models
from django.utils import timezone

from .people import Administration

#: Longer than the wait for a database lock, during which a live job cannot report.
SILENCE = timedelta(seconds=150)


class Job(models.Model):
    """The progress of long work, kept here so that any server process can show it."""

    administration = models.ForeignKey(Administration, models.CASCADE, related_name="jobs")
    title = models.CharField(max_length=200)
    percent = models.PositiveSmallIntegerField(default=0)
    reported_at = models.DateTimeField(default=timezone.now)
    #: Where to go afterwards, and what to say there. Empty while the work goes on.
    next_url = models.TextField(blank=True)
    message = models.TextField(blank=True)
    has_failed = models.BooleanField(default=False)
    #: A file that the work made, to be fetched within a day.
    file_name = models.CharField(max_length=100, blank=True)
    content = models.BinaryField(default=b"")

    def __str__(self) -> str:
        return self.title

    @property
    def is_lost(self) -> bool:
        return not self.next_url and timezone.now() - self.reported_at > SILENCE
