from django.db import models

from notices.content.document import notice_of
from notices.ge06 import Section


class StoredNotice(models.Model):
    """A notice, with the columns by which it is listed and compared."""

    #: The notice as typed, right or wrong; see notices.content.document.
    document = models.JSONField()

    # Derived from the document on every write; see notices.content.summary.
    reference = models.CharField(max_length=40)
    notice_type = models.CharField(max_length=3)
    provision = models.CharField(max_length=10)
    fragment = models.CharField(max_length=7)
    action = models.CharField(max_length=8)
    site = models.CharField(max_length=40)
    frequency = models.FloatField(null=True)
    latitude = models.FloatField(null=True)
    longitude = models.FloatField(null=True)
    identity = models.CharField(max_length=100)
    #: The reference or the identity of what it changes, removes or takes back.
    target = models.CharField(max_length=100, default="")
    is_primary = models.BooleanField(default=False)
    expiry = models.DateField(null=True)
    search_text = models.CharField(max_length=200)
    error_count = models.PositiveIntegerField()
    #: Why there are errors; see notices.content.causes.
    causes = models.TextField(default="")
    warning_count = models.PositiveIntegerField()
    #: The first day on which Article 5 admits the notice.
    not_before = models.DateField(null=True)
    #: The rules by which these columns were derived.
    judged_by = models.CharField(max_length=16, default="")

    class Meta:
        abstract = True

    @property
    def notice(self) -> Section:
        """A fresh copy, which the caller may change."""
        return notice_of(self.document)


COLUMNS = [field.name for field in StoredNotice._meta.fields]
