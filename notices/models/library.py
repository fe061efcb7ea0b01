"""What is kept for working values out."""

from django.db import models

from .people import Administration


class Tile(models.Model):
    """An uploaded terrain file, or without content, a square of open sea."""

    administration = models.ForeignKey(Administration, models.CASCADE, related_name="tiles")
    name = models.CharField(max_length=255)
    content = models.BinaryField()
    sha256 = models.CharField(max_length=64, blank=True)
    south = models.FloatField()
    west = models.FloatField()
    north = models.FloatField()
    east = models.FloatField()

    class Meta:
        ordering = ["name"]
        constraints = [models.UniqueConstraint("administration", "name", name="one_tile")]

    def __str__(self) -> str:
        return self.name

    @property
    def is_sea(self) -> bool:
        return not self.sha256


class FetchedTile(models.Model):
    """A square from the terrain source, for every administration. Without content it is sea."""

    #: Such as N43E003.
    name = models.CharField(max_length=7, unique=True)
    host = models.CharField(max_length=255)
    sha256 = models.CharField(max_length=64, blank=True)
    south = models.FloatField()
    west = models.FloatField()
    north = models.FloatField()
    east = models.FloatField()
    # Last, because SQLite reads through a long value to reach the columns after it.
    content = models.BinaryField()

    class Meta:
        ordering = ["name"]

    def __str__(self) -> str:
        return self.name

    @property
    def is_sea(self) -> bool:
        return not self.sha256


class AntennaPattern(models.Model):
    administration = models.ForeignKey(Administration, models.CASCADE, related_name="patterns")
    file_name = models.CharField(max_length=255)
    #: The file as it came. It is small, and read again at each use.
    content = models.BinaryField()
    sha256 = models.CharField(max_length=64)

    class Meta:
        ordering = ["file_name", "pk"]
        constraints = [models.UniqueConstraint("administration", "sha256", name="one_pattern")]

    def __str__(self) -> str:
        return self.file_name
