"""Keep an administration's own profiles."""

from notices.content.profiles import BUILT_IN, Profile
from notices.ge06.messages import ExplainedError, _
from notices.models import Administration, SavedProfile


def profiles_of(administration: Administration) -> dict[str, Profile]:
    """By key, its own ones first."""
    own = [saved.profile for saved in administration.profiles.all()]
    return {profile.key: profile for profile in own} | BUILT_IN


def save_profile(
    administration: Administration, name: str, notice_type: str, values: dict[str, str]
) -> SavedProfile:
    saved, is_new = administration.profiles.get_or_create(
        name=name, defaults={"notice_type": notice_type, "values": values}
    )
    if not is_new:
        raise ExplainedError(
            _("There is a profile “%(name)s”. Choose another name, or remove that one.", name=name)
        )
    return saved


def remove_profile(saved: SavedProfile) -> None:
    saved.delete()
