"""Projects: rename, copy, download, open and delete."""

import streamlit as st

from planner.project.edit import changed
from planner.ui import backup, inputs, projects, session, shell

shell.enter()
workspace = session.workspace()

st.header("Projects")
name, actions = st.columns(2, vertical_alignment="bottom")
with name:
    inputs.bound(
        st.text_input,
        "Name of this project",
        workspace.project.name,
        lambda project, typed: changed(project, name=typed),
        key="name",
    )
with actions, st.container(horizontal=True):
    st.button("Duplicate", icon=":material/content_copy:", on_click=workspace.start_copy)
    projects.download_button(key="download project")

st.subheader("Saved projects")
if session.visitor().hosted:
    st.caption(
        "Only this browser can see these. Clearing its cookies loses the way back to them, "
        "so download the ones you want to keep."
    )
with st.container(horizontal=True):
    projects.new_project_button("New project")
    projects.example_button()
projects.project_list()
projects.project_upload()
backup.show_backup()
