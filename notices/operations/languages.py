"""Which language a person reads."""

from django.utils import translation

from notices.models import User


def choose_language(user: User, language: str) -> None:
    User.objects.filter(pk=user.pk).update(language=language)


def note_login_language(user: User, **_signal: object) -> None:
    """So that mails reach those who never use the menu in their browser's language."""
    language = translation.get_language() or ""
    if not user.language and language != user.login_language:
        user.login_language = language
        user.save(update_fields=["login_language"])


def language_for_mail(email: str) -> str | None:
    """The reader's if it is known, and otherwise that of whoever causes the mail."""
    reader = User.objects.filter(email=email.lower()).first()
    return (reader and reader.known_language) or translation.get_language()
