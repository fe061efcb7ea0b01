"""Settings. All that varies comes from the environment; docs/deployment.md lists it."""

import secrets
from datetime import timedelta
from pathlib import Path
from typing import Any
from urllib.parse import urlsplit

import django_stubs_ext

from . import environment, variables

django_stubs_ext.monkeypatch()

# The wheel carries templates/ and static/ inside this package; a checkout has them beside it.
_PACKAGE = Path(__file__).resolve().parent
BASE_DIR = _PACKAGE.parent if (_PACKAGE.parent / "manage.py").exists() else _PACKAGE

DEBUG = environment.text("GE06_DEBUG") == "1"
GE06_BAD_VARIABLES = environment.PROBLEMS
SECRET_KEY = environment.read("GE06_SECRET_KEY", variables.secret_key, secrets.token_urlsafe(50))

GE06_URL = environment.read("GE06_URL", variables.site_url, "")
_address = urlsplit(GE06_URL)
_host = _address.netloc.removesuffix(f":{_address.port}")
ALLOWED_HOSTS = ["localhost", "127.0.0.1", "[::1]", *filter(None, [_host])]
if _address.scheme == "https":
    CSRF_TRUSTED_ORIGINS = [f"https://{_address.netloc}"]
    SECURE_PROXY_SSL_HEADER = ("HTTP_X_FORWARDED_PROTO", "https")
    SECURE_SSL_REDIRECT = SESSION_COOKIE_SECURE = CSRF_COOKIE_SECURE = True
    SECURE_HSTS_SECONDS = 365 * 24 * 3600
    SECURE_HSTS_INCLUDE_SUBDOMAINS = SECURE_HSTS_PRELOAD = True

INSTALLED_APPS = [
    "notices",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "crispy_forms",
    "crispy_bootstrap5",
    "django_htmx",
    "bootstrap",
    "csp",
    "axes",
    "ninja",  # or its page would load its scripts from another host
]
MIDDLEWARE = [
    "ge06site.health.answer_probes",
    "django.middleware.security.SecurityMiddleware",
    "ge06site.compression.CompressedStaticFiles",
    "ge06site.compression.CompressedPages",
    "csp.middleware.CSPMiddleware",
    "ge06site.languages.BrowserLanguage",
    "ge06site.errors.refuse_large_requests",
    "ge06site.background.keep_out_of_logins",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "ge06site.languages.follow_account",
    "django.contrib.auth.middleware.LoginRequiredMiddleware",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "ge06site.direction.isolate_values",
    "axes.middleware.AxesMiddleware",
]
ROOT_URLCONF = "ge06site.urls"
WSGI_APPLICATION = "ge06site.wsgi.application"
TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "DIRS": [BASE_DIR / "templates"],
        "APP_DIRS": True,
        "OPTIONS": {
            "context_processors": [
                "django.template.context_processors.request",
                "django.template.context_processors.i18n",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "notices.views.access.member_context",
                "notices.views.accounts.ways_in_context",
            ],
            "builtins": ["django.templatetags.i18n", "notices.templatetags.notices"],
        },
    }
]
CRISPY_ALLOWED_TEMPLATE_PACKS = CRISPY_TEMPLATE_PACK = "bootstrap5"

_database: dict[str, Any] = environment.read(
    "DATABASE_URL", variables.database, {"ENGINE": "django.db.backends.dummy"}
)
# The health check replaces a connection that a restart of the database has broken.
DATABASES = {"default": _database | {"CONN_MAX_AGE": 600, "CONN_HEALTH_CHECKS": True}}
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

AUTH_USER_MODEL = "notices.User"
AUTH_PASSWORD_VALIDATORS = [
    {
        "NAME": "django.contrib.auth.password_validation.MinimumLengthValidator",
        "OPTIONS": {"min_length": 10},
    },
    {"NAME": "django.contrib.auth.password_validation.CommonPasswordValidator"},
]
LOGIN_URL = LOGOUT_REDIRECT_URL = "login"
LOGIN_REDIRECT_URL = "home"
PASSWORD_RESET_TIMEOUT = 24 * 3600
AUTHENTICATION_BACKENDS = [
    "axes.backends.AxesStandaloneBackend",
    "django.contrib.auth.backends.ModelBackend",
]
GE06_OIDC_ISSUER = environment.read("GE06_OIDC_ISSUER", variables.oidc_issuer, "")
GE06_OIDC_CLIENT_ID = environment.read("GE06_OIDC_CLIENT_ID", variables.oidc_credential, "")
GE06_OIDC_CLIENT_SECRET = environment.read("GE06_OIDC_CLIENT_SECRET", variables.oidc_credential, "")
GE06_PASSWORDS = environment.read("GE06_PASSWORDS", variables.passwords, True)
# The pair is locked: colleagues behind the same address, and the owner elsewhere, go on working.
AXES_LOCKOUT_PARAMETERS = [["username", "ip_address"]]
AXES_FAILURE_LIMIT = 5
AXES_COOLOFF_TIME = timedelta(minutes=15)
AXES_RESET_ON_SUCCESS = AXES_DISABLE_ACCESS_LOG = True
AXES_RESET_COOL_OFF_ON_FAILURE_DURING_LOCKOUT = AXES_ENABLE_ADMIN = False
AXES_USERNAME_CALLABLE = "ge06site.lockout.account_name"
AXES_CLIENT_IP_CALLABLE = "ge06site.lockout.client_address"
AXES_LOCKOUT_TEMPLATE = "accounts/locked.html"

GE06_MAIL_URL = environment.text("GE06_MAIL_URL")
_mail: dict[str, Any] = environment.read("GE06_MAIL_URL", variables.mail_server, {})
if _mail:
    EMAIL_HOST, EMAIL_PORT = _mail["host"], _mail["port"]
    EMAIL_HOST_USER, EMAIL_HOST_PASSWORD = _mail["user"], _mail["password"]
    EMAIL_USE_SSL, EMAIL_USE_TLS = _mail["scheme"] == "smtps", _mail["scheme"] == "smtp+tls"
    EMAIL_TIMEOUT = 15
if GE06_MAIL_URL:
    DEFAULT_FROM_EMAIL = environment.read("GE06_MAIL_FROM", variables.mail_sender, "")

GE06_TERRAIN_DIR = environment.read("GE06_TERRAIN_DIR", variables.terrain_folder, "")
GE06_TERRAIN_SOURCE = environment.read("GE06_TERRAIN_SOURCE", variables.terrain_source, "")
GE06_TILE_URL = environment.text("GE06_TILE_URL")
GE06_TILE_CREDIT = environment.text("GE06_TILE_CREDIT")
_tile_hosts: list[str] = environment.read("GE06_TILE_URL", variables.tile_origins, [])

CONTENT_SECURITY_POLICY = {
    "DIRECTIVES": {
        "default-src": ["'none'"],
        "script-src": ["'self'"],
        "style-src": ["'self'"],
        "connect-src": ["'self'"],
        # Bootstrap draws ticks and arrows from data: URLs.
        "img-src": ["'self'", "data:", *_tile_hosts],
        "form-action": ["'self'"],
        "base-uri": ["'none'"],
        "frame-ancestors": ["'none'"],
    }
}
# Without JavaScript the editor posts every field, and each antenna may have over a hundred.
DATA_UPLOAD_MAX_NUMBER_FIELDS = 20_000

LANGUAGE_CODE = "en"
LANGUAGES = [
    ("en", "English"),
    ("fr", "Français"),
    ("es", "Español"),
    ("ru", "Русский"),
    ("ar", "العربية"),
]
LOCALE_PATHS = [_PACKAGE / "locale"]
FORMAT_MODULE_PATH = "ge06site.formats"
TIME_ZONE = environment.read("GE06_TIME_ZONE", variables.time_zone, "UTC")

# The address changes with the files, so a browser may keep them and never ask again.
_static_packages = ["django-bootstrap-static", "django-htmx", "django-leaflet", "django-ninja"]
STATIC_URL = f"/static/{environment.fingerprint(BASE_DIR / 'static', _static_packages)}/"
WHITENOISE_MAX_AGE = 0 if DEBUG else 365 * 24 * 3600
STATICFILES_DIRS = [BASE_DIR / "static", environment.package_folder("leaflet") / "static"]
# Served from where they are installed, so there is no collectstatic step.
WHITENOISE_USE_FINDERS = True

_passwords = [_database.get("PASSWORD"), _database.get("OPTIONS", {}).get("password")]
_passwords.append(GE06_OIDC_CLIENT_SECRET)
_secrets = [str(each) for each in [SECRET_KEY, *_passwords, _mail.get("password")] if each]
LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {"discreet": {"()": "ge06site.logs.DiscreetFormatter", "secrets": _secrets}},
    "handlers": {"console": {"class": "logging.StreamHandler", "formatter": "discreet"}},
    "root": {"handlers": ["console"], "level": "WARNING"},
    "loggers": {
        "django": {"handlers": [], "level": "WARNING"},
        # It names the URL of a request that fails.
        "gunicorn.error": {"handlers": ["console"], "propagate": False},
    },
}
