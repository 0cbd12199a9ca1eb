from django.urls import path

from frontend.explain import views

urlpatterns = [path("explain/", views.explanation, name="explain")]
