# Change a threshold for one run with --set NAME=VALUE. To change more, copy this out: monitor packs plane -o mine.yaml
monitor: plane
description: ArduPlane fixed wings and quadplanes, from telemetry and DataFlash logs.
import: [pack_common]

step: {inputs: all, every: 1s}

constants:
  LOW_CHARGE: 15.0            # %
  LOW_CELL: 3.3               # V
  CELLS: 0                    # in series; 0 to estimate it from the voltage
  BATTERY_TIME: 2s            # so that a burst of throttle is no alarm
  LOW_SUPPLY: 4.6             # V
  VARIANCE_WARNING: 0.5
  VARIANCE_ERROR: 1.0
  SATELLITES_WARNING: 6
  SATELLITES_ERROR: 5
  HDOP_WARNING: 3.0
  HDOP_ERROR: 10.0
  VIBRATION_WARNING: 30.0     # m/s/s
  VIBRATION_ERROR: 60.0       # m/s/s
  VIBRATION_TIME: 10s         # over which it is averaged, since peaks are normal
  SETTLE_TIME: 1s             # how long a sensor must read badly
  REST_TIME: 10s              # how long it must read well to end an episode
  RADIO_WARNING_TIME: 500ms
  RADIO_ERROR_TIME: 5s
  BANK_MARGIN: 10.0           # degrees
  AIRBORNE_HEIGHT: 15.0       # m; below this it may be taking off or landing
  END_HEIGHT: 5.0             # m
  LONGEST_GAP: 5s

# Firmware renames fields, so a list gives alternatives: the first that the log defines is used.
inputs:
  armed:
    type: bool
    default: false
    mavlink: HEARTBEAT.base_mode & MAV_MODE_FLAG_SAFETY_ARMED != 0
    dataflash:
      - STAT.Armed != 0
      - ARM.ArmState != 0
  height:
    type: double
    unit: m
    mavlink: GLOBAL_POSITION_INT.relative_alt / 1000.0
    dataflash:
      - BARO.Alt where I == 0
      - BARO.Alt
  roll:
    type: double
    unit: deg
    mavlink: degrees(ATTITUDE.roll)
    dataflash: ATT.Roll
  bank_limit:
    type: double
    unit: deg
    mavlink: >-
      if param_id == "LIM_ROLL_CD" then PARAM_VALUE.param_value / 100.0 else param_value
      where param_id == "LIM_ROLL_CD" or param_id == "ROLL_LIMIT_DEG"
    dataflash: >-
      if Name == "LIM_ROLL_CD" then PARM.Value / 100.0 else Value
      where Name == "LIM_ROLL_CD" or Name == "ROLL_LIMIT_DEG"
  # In FBWA, FBWB, Cruise, Auto, RTL, Loiter and Guided.
  bank_is_limited:
    type: bool
    mavlink: HEARTBEAT.custom_mode in [5, 6, 7, 10, 11, 12, 15]
    dataflash: MODE.Mode in [5, 6, 7, 10, 11, 12, 15]
  airspeed:
    type: double
    unit: m/s
    mavlink: VFR_HUD.airspeed
    dataflash:
      - ARSP.Airspeed where I == 0
      - ARSP.Airspeed
  least_airspeed:
    type: double
    unit: m/s
    mavlink: PARAM_VALUE.param_value where param_id == "ARSPD_FBW_MIN" or param_id == "AIRSPEED_MIN"
    dataflash: PARM.Value where Name == "ARSPD_FBW_MIN" or Name == "AIRSPEED_MIN"
  can_hover:
    type: bool
    default: false
    mavlink: PARAM_VALUE.param_value != 0 where param_id == "Q_ENABLE"
    dataflash: PARM.Value != 0 where Name == "Q_ENABLE"
  # A lower reading is USB power or a missing sensor. The CURR that has Vcc is in hundredths of a volt.
  volts:
    type: double
    unit: V
    mavlink: SYS_STATUS.voltage_battery / 1000.0 where 6000 < voltage_battery < 65535
    dataflash:
      - BAT.Volt where Volt > 6 and Inst == 0
      - BAT.Volt where Volt > 6 and Instance == 0
      - BAT.Volt where Volt > 6
      - CURR.Volt / 100.0 where Volt > 600 and Vcc >= 0
      - CURR.Volt where Volt > 6
  charge:
    type: double
    unit: "%"
    mavlink: SYS_STATUS.battery_remaining where battery_remaining >= 0 and 6000 < voltage_battery < 65535
    dataflash:
      - BAT.RemPct where Volt > 6 and Inst == 0
      - BAT.RemPct where Volt > 6 and Instance == 0
  supply:
    type: double
    unit: V
    mavlink: POWER_STATUS.Vcc / 1000.0 where Vcc > 1000
    dataflash:
      - POWR.Vcc where Vcc > 1
      - CURR.Vcc / 1000.0 where Vcc > 1000
  has_fix:
    type: bool
    mavlink: GPS_RAW_INT.fix_type >= GPS_FIX_TYPE_3D_FIX
    dataflash:
      - GPS.Status >= 3 where I == 0
      - GPS.Status >= 3
  satellites:
    type: uint8
    mavlink: GPS_RAW_INT.satellites_visible where satellites_visible != 255
    dataflash:
      - GPS.NSats where I == 0
      - GPS.NSats
  hdop:
    type: double
    default: 0.0
    mavlink: GPS_RAW_INT.eph / 100.0 where eph != 65535
    dataflash:
      - GPS.HDop where I == 0
      - GPS.HDop
  # The oldest firmware has none, and its rules then say no-data.
  has_estimator:
    type: bool
    mavlink: EKF_STATUS_REPORT.flags >= 0
    dataflash: true where contains(PARM.Name, "EKF_")
  # Which of the three below is flown. Telemetry reports only that one, and is read into the first.
  estimator:
    type: int32
    default: 1
    mavlink: 3 where EKF_STATUS_REPORT.flags >= 0
    dataflash: PARM.Value where Name == "AHRS_EKF_TYPE"
  # Variances of velocity, position, height and compass.
  ekf3:
    type: double[4]
    default: "[0, 0, 0, 0]"
    mavlink: '[EKF_STATUS_REPORT.velocity_variance, pos_horiz_variance, pos_vert_variance, compass_variance]'
    dataflash:
      - '[XKF4.SV, SP, SH, SM] where C == 0'
      - '[XKF4.SV, SP, SH, SM]'
  ekf2:
    type: double[4]
    default: "[0, 0, 0, 0]"
    dataflash:
      - '[NKF4.SV, SP, SH, SM] where C == 0'
      - '[NKF4.SV, SP, SH, SM]'
  ekf1:
    type: double[4]
    default: "[0, 0, 0, 0]"
    dataflash: '[EKF4.SV, SP, SH, max(SMX, max(SMY, SMZ))]'
  vibration:
    type: double
    unit: m/s/s
    mavlink: max(VIBRATION.vibration_x, max(vibration_y, vibration_z))
    dataflash:
      - max(VIBE.VibeX, max(VibeY, VibeZ)) where IMU == 0
      - max(VIBE.VibeX, max(VibeY, VibeZ))
  # An onboard log notes only the changes, so these two count by their arrival.
  radio_bad:
    type: bool
    mavlink: >-
      true where SYS_STATUS.onboard_control_sensors_enabled & ~onboard_control_sensors_health &
      MAV_SYS_STATUS_SENSOR_RC_RECEIVER != 0
    dataflash: true where contains(MSG.Message, "Throttle failsafe on")
  radio_good:
    type: bool
    mavlink: true where SYS_STATUS.onboard_control_sensors_health & MAV_SYS_STATUS_SENSOR_RC_RECEIVER != 0
    dataflash: true where contains(MSG.Message, "Throttle failsafe off")
  # With this off, an onboard log does not note a loss.
  radio_failsafe_on:
    type: bool
    default: false
    dataflash: PARM.Value != 0 where Name == "THR_FAILSAFE"
  in_failsafe:
    type: bool
    default: false
    mavlink: HEARTBEAT.system_status in [MAV_STATE_CRITICAL, MAV_STATE_EMERGENCY]
  # The rest are the vehicle's own alarms. Only their arrival matters.
  battery_alarm:
    type: bool
    mavlink: >-
      true where (contains(STATUSTEXT.text, "Low Battery") or contains(text, " is low ") or contains(text,
      " is critical ")) and not contains(text, "Arm:")
    dataflash: >-
      true where (contains(MSG.Message, "Low Battery") or contains(Message, " is low ") or contains(Message,
      " is critical ")) and not contains(Message, "Arm:")
  crash_alarm:
    type: bool
    mavlink: true where contains(STATUSTEXT.text, "Crash:") or contains(text, "Crash detected")
    dataflash: true where contains(MSG.Message, "Crash:") or contains(Message, "Crash detected")
  other_alarm:
    type: bool
    mavlink: >-
      true where (contains(STATUSTEXT.text, "ailsafe") or contains(text, "ence breach") or contains(text, "Fence Breach")
      or contains(text, "EKF variance")) and not contains(text, "Arm:") and not contains(text, "leared") and not
      contains(text, " off") and not contains(text, " Off")
    dataflash: >-
      true where (contains(MSG.Message, "ailsafe") or contains(Message, "ence breach") or contains(Message, "Fence Breach")
      or contains(Message, "EKF variance")) and not contains(Message, "Arm:") and not contains(Message, "leared") and not
      contains(Message, " off") and not contains(Message, " Off")
  # ArduPilot's LogErrorSubsystem. A change of estimator is left out.
  error_subsystem:
    type: uint8
    dataflash: ERR.Subsys where ECode != 0 and not (Subsys in [24])

streams:
  # A log that never says whether the vehicle is armed is checked from 5 s on.
  active: if seen(armed) then armed else time > 5s
  airborne: active and height > AIRBORNE_HEIGHT
  cell:
    unit: V
    is: cell_voltage(volts, CELLS)
  shaking:
    unit: m/s/s
    is: smoothed(vibration, VIBRATION_TIME)
  # A vehicle that never had a fix is working without GPS.
  needs_gps: active and once(has_fix)
  radio_is_reported: active and (radio_failsafe_on or seen(radio_good) or seen(radio_bad))
  radio_is_lost: not fresh(radio_good) since fresh(radio_bad)
  # The defaults of the variances are no readings.
  estimating: active and has_estimator and (seen(ekf1) or seen(ekf2) or seen(ekf3))
  # Where the chosen estimator is not in the log, the newest that is stands in.
  variance: >-
    max((if estimator == 1 and seen(ekf1) then ekf1 else if estimator == 2 and seen(ekf2) then ekf2
    else if seen(ekf3) then ekf3 else if seen(ekf2) then ekf2 else ekf1)[i] for i in 0..4)
  # Silence means nothing in a log that has not been giving the attitude.
  streaming: active and time_since(step == 0 or not active) > age(roll)

triggers:
  battery_low:
    id: BAT-1
    text: >-
      The battery had little charge left while armed. Source: dronekit-la's battery analyzer.
    when: held(active and charge < LOW_CHARGE and once(charge > 0), BATTERY_TIME)
    args: [charge]
    severity: warning
  cell_voltage_low:
    id: BAT-2
    text: >-
      The battery's cells sagged to a critical voltage. Source: PX4's flight-review-rs, battery_brownout.
    when: active and persists(active and cell < LOW_CELL, BATTERY_TIME, REST_TIME)
    args: [cell, volts]
    severity: error
  battery_failsafe:
    id: BAT-3
    text: >-
      The vehicle reported a low battery. Source: the vehicle's own setting.
    when: active and fresh(battery_alarm)
    args: [volts]
    severity: error
  supply_low:
    id: PWR-1
    text: >-
      The flight controller's 5 V supply was low. Source: ArduPilot's LogAnalyzer, TestVCC.
    when: held(active and supply < LOW_SUPPLY, SETTLE_TIME)
    args: [supply]
    severity: warning
  estimator_doubtful:
    id: EST-1
    text: >-
      A sensor disagreed with the estimator. Source: dronekit-la's EKF analyzers.
    when: estimating and persists(estimating and variance > VARIANCE_WARNING, SETTLE_TIME, REST_TIME)
    args: [variance]
    severity: warning
  estimator_failing:
    id: EST-2
    text: >-
      A sensor disagreed with the estimator by enough to be rejected. Source: dronekit-la's EKF analyzers.
    when: estimating and persists(estimating and variance > VARIANCE_ERROR, SETTLE_TIME, REST_TIME)
    args: [variance]
    severity: error
  gps_weak:
    id: GPS-1
    text: >-
      GPS had few satellites, or badly placed ones. Source: ArduPilot's LogAnalyzer, TestGPSGlitch.
    when: held(needs_gps and (satellites < SATELLITES_WARNING or hdop > HDOP_WARNING), SETTLE_TIME)
    args: [satellites, hdop]
    severity: warning
  gps_lost:
    id: GPS-2
    text: >-
      GPS lost its fix, or had too poor a one to use. Source: ArduPilot's LogAnalyzer, TestGPSGlitch.
    when: held(needs_gps and (not has_fix or satellites < SATELLITES_ERROR or hdop > HDOP_ERROR), SETTLE_TIME)
    args: [satellites, hdop]
    severity: error
  gps_absent:
    id: GPS-3
    text: >-
      The vehicle was armed before GPS had ever had a fix. Source: this pack's own choice.
    when: held(active and not once(has_fix), 10s)
    args: [satellites]
    severity: info
  vibration_high:
    id: VIB-1
    text: >-
      Vibration was high enough that it may disturb the estimator. Source: ArduPilot's manual, Measuring Vibration.
    when: active and persists(active and shaking > VIBRATION_WARNING, VIBRATION_TIME / 2, REST_TIME)
    args: [shaking]
    severity: warning
  vibration_severe:
    id: VIB-2
    text: >-
      Vibration was high enough that it is likely to disturb the estimator. Source: ArduPilot's manual, Measuring Vibration.
    when: active and persists(active and shaking > VIBRATION_ERROR, VIBRATION_TIME / 2, REST_TIME)
    args: [shaking]
    severity: error
  radio_dropout:
    id: RC-1
    text: >-
      Radio control was lost. Source: PX4's flight-review-rs, rc_loss.
    when: held(radio_is_reported and radio_is_lost, RADIO_WARNING_TIME)
    severity: warning
  radio_lost:
    id: RC-2
    text: >-
      Radio control was lost for long. Source: PX4's flight-review-rs, rc_loss.
    when: held(radio_is_reported and radio_is_lost, RADIO_ERROR_TIME)
    severity: error
  bank_excessive:
    id: ATT-3
    text: >-
      The plane banked beyond its own limit. Source: ArduPilot's LogAnalyzer, TestPitchRollCoupling.
    when: held(airborne and bank_is_limited and abs(roll) > bank_limit + BANK_MARGIN, SETTLE_TIME)
    args: [roll, bank_limit]
    severity: error
  airspeed_low:
    id: SPD-1
    text: >-
      The plane flew slower than its least airspeed, and may have stalled. Source: the vehicle's own setting.
    when: held(airborne and not can_hover and airspeed < least_airspeed and once(airspeed > least_airspeed), 2 * SETTLE_TIME)
    args: [airspeed, least_airspeed]
    severity: warning
  failsafe:
    id: SYS-1
    text: >-
      The vehicle reported a failsafe or a breach of its fence. Source: the vehicle's own setting.
    when: active and (in_failsafe or fresh(other_alarm))
    severity: error
  vehicle_error:
    id: SYS-2
    text: >-
      The vehicle logged an error in one of its subsystems. Source: ArduPilot's own checks.
    when: fresh(error_subsystem)
    args: [error_subsystem]
    severity: warning
  crash:
    id: SYS-3
    text: >-
      The vehicle reported a crash. Source: ArduPilot's own crash check.
    when: fresh(crash_alarm)
    severity: critical
  data_gap:
    id: LOG-1
    text: >-
      Nothing was heard from an armed vehicle, so the other rules were blind. Source: this pack's own choice.
    when: streaming and min(age(roll), age(armed)) > LONGEST_GAP
    severity: warning
  ends_in_air:
    id: LOG-2
    text: >-
      The log ends with the vehicle armed and in the air, as after a loss of power. Source: dronekit-la's truncated log
      analyzer.
    when: at_end and active and height > END_HEIGHT
    args: [height]
    severity: error

examples:
  everything_at_its_limit:
    records:
      - {time: 0s, armed: true, volts: 12.6, charge: 15, supply: 4.6, has_fix: true, satellites: 6, hdop: 3,
        vibration: 30, in_failsafe: false, radio_good: true, has_estimator: true, estimator: 3,
        ekf3: "[0.5, 0.5, 0.5, 0.5]", roll: 55, height: 20, bank_limit: 45, bank_is_limited: true, airspeed: 13,
        least_airspeed: 12}
      - {time: 4s, armed: true, volts: 9.91}
      - {time: 8s, armed: true}
      - {time: 12s, armed: true, height: 5}
    clear: [battery_low, cell_voltage_low, battery_failsafe, supply_low, estimator_doubtful, estimator_failing, gps_weak,
      gps_lost, gps_absent, vibration_high, vibration_severe, radio_dropout, radio_lost, bank_excessive, airspeed_low,
      failsafe, vehicle_error, crash, data_gap, ends_in_air]
  battery_runs_down:
    records:
      - {time: 0s, armed: true, volts: 12.6, charge: 90, supply: 5}
      - {time: 1s, volts: 9.8, charge: 14, supply: 4.5}
      - {time: 4s, battery_alarm: true}
    fires: {battery_low: [3s], cell_voltage_low: [3s], supply_low: [2s], battery_failsafe: [4s]}
  a_flat_battery_on_the_bench_is_no_alarm:
    records:
      - {time: 0s, armed: false, volts: 9, charge: 5, supply: 4.4}
      - {time: 4s, battery_alarm: true}
    clear: [battery_low, cell_voltage_low, supply_low, battery_failsafe]
  shaken_until_the_estimator_fails:
    records:
      - {time: 0s, armed: true, vibration: 61, has_estimator: true, estimator: 2, ekf2: "[0, 0, 1.1, 0]"}
      - {time: 6s, armed: true}
    fires: {vibration_high: [5s], vibration_severe: [5s], estimator_doubtful: [1s], estimator_failing: [1s]}
  gps_comes_late_and_fades:
    records:
      - {time: 0s, armed: true, has_fix: false, satellites: 0}
      - {time: 11s, has_fix: true, satellites: 5}
      - {time: 13s, has_fix: false}
      - {time: 15s, satellites: 0}
    fires: {gps_absent: [10s], gps_weak: [12s], gps_lost: [14s]}
  radio_is_lost:
    records:
      - {time: 0s, armed: true, radio_good: true}
      - {time: 1s, radio_bad: true, in_failsafe: true}
      - {time: 7s, armed: true}
    fires: {radio_dropout: [2s], radio_lost: [6s], failsafe: [1s]}
  it_stalls_and_crashes:
    records:
      - {time: 0s, armed: true, height: 50, roll: 0, bank_limit: 45, bank_is_limited: true, airspeed: 18,
        least_airspeed: 12}
      - {time: 1s, airspeed: 9, roll: 80}
      - {time: 4s, height: 0, crash_alarm: true, error_subsystem: 3}
    fires: {bank_excessive: [2s], airspeed_low: [3s], crash: [4s], vehicle_error: [4s]}
  the_log_falters_and_ends_in_the_air:
    records:
      - {time: 0s, armed: true}
      - {time: 1s, roll: 0, height: 30}
      - {time: 8s, armed: true}
    fires: {data_gap: [7s], ends_in_air: [8s]}
