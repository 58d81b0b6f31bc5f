<opsa-mef>
  <define-initiating-event name="ignition" event-tree="response"/>
  <define-event-tree name="response">
    <define-sequence name="spread"/>
    <initial-state>
      <collect-formula><basic-event name="sprinkler"/></collect-formula>
      <sequence name="spread"/>
    </initial-state>
  </define-event-tree>
  <model-data>
    <define-basic-event name="sprinkler"><float value="0.02"/></define-basic-event>
  </model-data>
</opsa-mef>
