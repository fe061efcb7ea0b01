"""The profiles that an administration has saved from its drafts."""

from django.db import models

from notices.content.profiles import Profile

from .people import Administration


class SavedProfile(models.Model):
    """Never changed once it is saved, so its key always stands for the same values."""

    administration = models.ForeignKey(Administration, models.CASCADE, related_name="profiles")
    name = models.CharField(max_length=60)
    notice_type = models.CharField(max_length=3)
    #: See `Profile.values`.
    values = models.JSONField()

    class Meta:
        ordering = ["name"]
        constraints = [models.UniqueConstraint("administration", "name", name="one_profile")]

    def __str__(self) -> str:
        return self.name

    @property
    def profile(self) -> Profile:
        return Profile(f"own-{self.pk}", self.name, self.notice_type, self.values)
