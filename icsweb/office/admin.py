from django.contrib import admin

from icsweb.incidents.models import Adaptation, Incident, JoinCode, Member
from icsweb.office.adapting import AdaptationAdmin
from icsweb.office.filed_forms import FormAdmin
from icsweb.office.incidents import IncidentAdmin
from icsweb.office.join_codes import JoinCodeAdmin
from icsweb.office.members import MemberAdmin
from icsweb.office.set_aside import SetAsideAdmin
from icsweb.office.transmissions import TransmissionAdmin
from icsweb.radio.models import Transmission
from icsweb.records.models import Form, SetAside

admin.site.site_header = admin.site.site_title = "icsweb admin"
admin.site.index_title = "Incidents"
# The first page and each incident's own lead everywhere.
admin.site.enable_nav_sidebar = False

admin.site.register(Incident, IncidentAdmin)
admin.site.register(Member, MemberAdmin)
admin.site.register(JoinCode, JoinCodeAdmin)
admin.site.register(Form, FormAdmin)
admin.site.register(Transmission, TransmissionAdmin)
admin.site.register(SetAside, SetAsideAdmin)
admin.site.register(Adaptation, AdaptationAdmin)
