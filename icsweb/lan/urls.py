from django.urls import path

from icsweb.lan import views

urlpatterns = [
    path("setup/", views.setup),
    path("setup/icsweb.crt", views.authority),
    path("setup/probe", views.probe),
]
