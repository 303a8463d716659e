"""The server: a Django project with one app for each job."""
