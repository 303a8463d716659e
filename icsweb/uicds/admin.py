from django.contrib import admin

from icsweb.uicds.core_admin import CoreAdmin
from icsweb.uicds.models import Core, Publication
from icsweb.uicds.publication_admin import PublicationAdmin

admin.site.register(Core, CoreAdmin)
admin.site.register(Publication, PublicationAdmin)
