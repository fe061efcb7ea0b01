from notices.models import Administration


def lock(administration: Administration) -> None:
    """Make this administration's other writers wait until the transaction ends."""
    Administration.objects.select_for_update(no_key=True).get(pk=administration.pk)
